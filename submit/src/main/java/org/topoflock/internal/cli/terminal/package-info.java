/** Progress and warnings on standard error. */
@NullMarked
package org.topoflock.internal.cli.terminal;

import org.jspecify.annotations.NullMarked;
