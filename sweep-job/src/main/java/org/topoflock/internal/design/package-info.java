/** Turns a configuration into the runs that it asks for. */
@NullMarked
package org.topoflock.internal.design;

import org.jspecify.annotations.NullMarked;
