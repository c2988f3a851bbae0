/** What is shown of one run, in any medium: its scenes, their colours and its history. */
@NullMarked
package org.topoflock.internal.view;

import org.jspecify.annotations.NullMarked;
