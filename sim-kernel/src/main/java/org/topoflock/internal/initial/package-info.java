/** The particles from which a run starts. */
@NullMarked
package org.topoflock.internal.initial;

import org.jspecify.annotations.NullMarked;
