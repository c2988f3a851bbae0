/** Which of a machine's devices to use, and whether they can be trusted. */
@NullMarked
package org.topoflock.internal.devices;

import org.jspecify.annotations.NullMarked;
