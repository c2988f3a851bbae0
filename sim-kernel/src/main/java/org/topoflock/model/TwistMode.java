package org.topoflock.model;

import java.io.Serializable;

/**
 * One Fourier mode of the roll about the mean direction, with the wave vector 2π (kx/Lx, ky/Ly,
 * kz/Lz). Between walls, what the {@link Turns} have beyond their nearest whole number adds to k.
 *
 * @param amplitude |ψ̂(k)|, which is c₁/c₀ for an exact solution
 * @param phase arg ψ̂(k) in [−π, π]; it falls at the rate |wave vector| × wave speed
 */
public record TwistMode(int kx, int ky, int kz, double amplitude, double phase)
    implements Serializable {}
