/** The folder of results: what it holds, and how a file gets there whole or not at all. */
@NullMarked
package org.topoflock.internal.store;

import org.jspecify.annotations.NullMarked;
