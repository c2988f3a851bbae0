/** Draws a run's scenes as a figure or a film, with no display and no installed font. */
@NullMarked
package org.topoflock.internal.view.picture;

import org.jspecify.annotations.NullMarked;
