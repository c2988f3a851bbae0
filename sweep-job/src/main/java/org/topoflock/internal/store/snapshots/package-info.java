/** The files that hold a run's particles at some of its steps. */
@NullMarked
package org.topoflock.internal.store.snapshots;

import org.jspecify.annotations.NullMarked;
