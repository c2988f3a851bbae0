/**
 * The values that describe a run and what it measured. This package is public API: later releases
 * add to it and remove nothing.
 */
@NullMarked
package org.topoflock.model;

import org.jspecify.annotations.NullMarked;
