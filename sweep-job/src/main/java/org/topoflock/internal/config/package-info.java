/** Parses a configuration file and its overrides, and reads its blocks strictly. */
@NullMarked
package org.topoflock.internal.config;

import org.jspecify.annotations.NullMarked;
