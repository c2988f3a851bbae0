/** The command line. */
@NullMarked
package org.topoflock.internal.cli;

import org.jspecify.annotations.NullMarked;
