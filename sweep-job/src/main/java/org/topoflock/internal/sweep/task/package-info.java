/** What an executor does with one run: it waits for room, simulates, saves and publishes. */
@NullMarked
package org.topoflock.internal.sweep.task;

import org.jspecify.annotations.NullMarked;
