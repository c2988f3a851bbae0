/** What an executor offers its tasks: devices, cores, heap and the store. */
@NullMarked
package org.topoflock.internal.sweep.executor;

import org.jspecify.annotations.NullMarked;
