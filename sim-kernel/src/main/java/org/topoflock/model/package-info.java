/**
 * The values that describe a run and what it measured. Later releases keep what the manual shows of
 * this package.
 */
@NullMarked
package org.topoflock.model;

import org.jspecify.annotations.NullMarked;
