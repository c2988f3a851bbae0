/** Tells what a sweep will cost, and what is doubtful in its physics. */
@NullMarked
package org.topoflock.internal.plan;

import org.jspecify.annotations.NullMarked;
