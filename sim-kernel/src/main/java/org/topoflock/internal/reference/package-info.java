/** The model as the paper writes it, in double precision. */
@NullMarked
package org.topoflock.internal.reference;

import org.jspecify.annotations.NullMarked;
