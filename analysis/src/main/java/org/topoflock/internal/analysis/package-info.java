/** The Spark jobs that turn a store into its tables and its report. */
@NullMarked
package org.topoflock.internal.analysis;

import org.jspecify.annotations.NullMarked;
