package org.topoflock.internal.arithmetic;

import com.aparapi.Kernel;

/**
 * Holds what Aparapi must replace by an OpenCL built-in. It extends Kernel only to see the
 * annotation, and is never initialised.
 */
abstract class AparapiMappings extends Kernel {
  private AparapiMappings() {}

  /**
   * Aparapi looks for the annotation among the ancestors of the class that makes a call. It does
   * not look if the called class has the same index in the constant pool as the kernel has in its
   * own. Naming this class in the call rules that out.
   */
  abstract static class BuiltIns {

    @OpenCLMapping(mapTo = "fma")
    static float fma(float a, float b, float c) {
      return Math.fma(a, b, c);
    }

    @OpenCLMapping(mapTo = "fmin")
    static float min(float a, float b) {
      return Math.min(a, b);
    }

    @OpenCLMapping(mapTo = "fabs")
    static float abs(float value) {
      return Math.abs(value);
    }

    @OpenCLMapping(mapTo = "as_int")
    static int bits(float value) {
      return Float.floatToRawIntBits(value);
    }

    @OpenCLMapping(mapTo = "as_float")
    static float fromBits(int bits) {
      return Float.intBitsToFloat(bits);
    }
  }
}
