/** Reads text, numbers and tables as people and their programs write them. */
@NullMarked
package org.topoflock.internal.input;

import org.jspecify.annotations.NullMarked;
