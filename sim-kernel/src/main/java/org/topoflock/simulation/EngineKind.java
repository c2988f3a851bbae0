package org.topoflock.simulation;

import java.util.Locale;

/** The ways to compute a run. All of them compute the same process from the same noise. */
public enum EngineKind {
  /** A GPU if there is one, else {@link #SIMD}. */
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
