/**
 * Finds the parents of runs with {@code initial = run}, and makes the states that they go on from.
 */
@NullMarked
package org.topoflock.internal.branch;

import org.jspecify.annotations.NullMarked;
