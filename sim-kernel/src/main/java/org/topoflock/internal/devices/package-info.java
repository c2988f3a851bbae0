/** Each engine on its hardware, and whether it can be trusted there. */
@NullMarked
package org.topoflock.internal.devices;

import org.jspecify.annotations.NullMarked;
