package org.topoflock.simulation;

import java.util.Locale;

/** The ways to compute a run. All of them compute the same process from the same noise. */
public enum EngineKind {
  /** A GPU that passes its check, else {@link #SIMD}. A sweep takes all such GPUs and the cores. */
  AUTO,
  /** An OpenCL device, in single precision. */
  OPENCL,
  /** The CPU's vector units, in single precision. */
  SIMD,
  /** The paper's algorithm as written, in double precision. */
  REFERENCE;

  /** The name on the command line and in stores. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
