/**
 * The engine for CPUs, on the Vector API.
 *
 * <p>{@code SimdEngine} sorts the {@code Swarm} once an epoch, and lists the coming jumps in the
 * {@code Agenda}. In a step, {@code Jumpers} opens them group by group: {@code RowRanges} finds the
 * stretches of rows nearby, which wait in the {@code RowQueue}. {@code NeighbourSums} then goes row
 * by row: {@code Candidates} lists the blocks, {@code BallTest} finds the neighbours in them, and
 * {@code LaneSums} adds those to their balls. When a group is closed, {@code Totals} and {@code
 * LeadingVectors} give its mean attitudes, {@code JumpWords} draws its noise, and {@code JumpNoise}
 * turns them. Between walls, {@code WallWatch} bounces particles before a step's jumps.
 */
@NullMarked
package org.topoflock.internal.simd;

import org.jspecify.annotations.NullMarked;
