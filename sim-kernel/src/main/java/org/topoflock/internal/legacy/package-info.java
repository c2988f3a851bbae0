/**
 * The fast engines of release 0.1.0, kept so that its runs replay, resume and extend bit for bit.
 * Their bits depend on their cells, their sort and the vector width, so nothing here may change.
 */
@NullMarked
package org.topoflock.internal.legacy;

import org.jspecify.annotations.NullMarked;
