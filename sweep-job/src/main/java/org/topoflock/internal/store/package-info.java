/** The folder of results as a whole, with its checkpoints and its status. */
@NullMarked
package org.topoflock.internal.store;

import org.jspecify.annotations.NullMarked;
