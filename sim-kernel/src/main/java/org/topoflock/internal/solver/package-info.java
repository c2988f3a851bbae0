/** What stands between a run and its samples. */
@NullMarked
package org.topoflock.internal.solver;

import org.jspecify.annotations.NullMarked;
