/** Packs a run's scenes into one page that plays them. */
@NullMarked
package org.topoflock.internal.view.page;

import org.jspecify.annotations.NullMarked;
