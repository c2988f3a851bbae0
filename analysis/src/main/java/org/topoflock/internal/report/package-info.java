/** Builds the one self-contained page of findings, figures and tables. */
@NullMarked
package org.topoflock.internal.report;

import org.jspecify.annotations.NullMarked;
