/**
 * The topology of the mean attitude: particles are binned on a {@link
 * org.topoflock.internal.topology.Lattice} and smoothed into an {@link
 * org.topoflock.internal.topology.AttitudeField}, whose quaternions are followed from cell to cell
 * to find its {@link org.topoflock.internal.topology.Defects}.
 */
@NullMarked
package org.topoflock.internal.topology;

import org.jspecify.annotations.NullMarked;
