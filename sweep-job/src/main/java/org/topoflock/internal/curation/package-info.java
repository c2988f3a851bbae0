/** Moves runs between stores, and out of one, with all that belongs to them. */
@NullMarked
package org.topoflock.internal.curation;

import org.jspecify.annotations.NullMarked;
