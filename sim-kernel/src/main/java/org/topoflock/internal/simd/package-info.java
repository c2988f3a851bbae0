/**
 * The engine for CPUs, on the Vector API.
 *
 * <p>{@code SimdEngine} sorts the {@code Swarm} once an epoch, and lists the coming jumps in the
 * {@code Agenda}. In a step, {@code Jumpers} takes each group through these stages: {@code
 * JumpWords} draws its noise, {@code RowRanges} and {@code Candidates} find the blocks nearby,
 * {@code BallTest} finds the neighbours in them, {@code NeighbourSums} adds those up, {@code
 * LeadingVectors} gives the mean attitudes, and {@code JumpNoise} turns them.
 */
@NullMarked
package org.topoflock.internal.simd;

import org.jspecify.annotations.NullMarked;
