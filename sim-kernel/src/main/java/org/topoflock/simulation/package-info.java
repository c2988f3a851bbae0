/** Runs one simulation. This package is public API: later releases add to it and remove nothing. */
@NullMarked
package org.topoflock.simulation;

import org.jspecify.annotations.NullMarked;
