/** The particles from which a run starts, and the formulas that users write of them. */
@NullMarked
package org.topoflock.internal.initial;

import org.jspecify.annotations.NullMarked;
