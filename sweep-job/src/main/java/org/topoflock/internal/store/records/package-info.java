/** What sweeps record beside their results: plans, failures and heartbeats. */
@NullMarked
package org.topoflock.internal.store.records;

import org.jspecify.annotations.NullMarked;
