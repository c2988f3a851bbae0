/** The arguments and options that several commands share, and what they name. */
@NullMarked
package org.topoflock.internal.cli.options;

import org.jspecify.annotations.NullMarked;
