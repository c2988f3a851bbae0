/** What the engines have in common: their interface, their data and their cell grid. */
@NullMarked
package org.topoflock.internal.engine;

import org.jspecify.annotations.NullMarked;
