/** Starts Spark, embedded or on a cluster, with its log in a file. */
@NullMarked
package org.topoflock.internal.spark;

import org.jspecify.annotations.NullMarked;
