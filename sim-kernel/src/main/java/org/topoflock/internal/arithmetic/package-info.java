/** The arithmetic by which every fast engine gives a run the same bits. */
@NullMarked
package org.topoflock.internal.arithmetic;

import org.jspecify.annotations.NullMarked;
