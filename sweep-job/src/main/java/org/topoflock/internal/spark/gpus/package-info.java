/** Which executor has which GPUs, and what each device has done. */
@NullMarked
package org.topoflock.internal.spark.gpus;

import org.jspecify.annotations.NullMarked;
