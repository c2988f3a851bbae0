package org.topoflock.internal.view;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a slice shows, and in which colours. An angle goes round a circle of hues that are equally
 * light, so that no angle looks like an edge, and lightness is left for a second number.
 */
public enum Quantity {
  ROLL(Channel.ROLL, Channel.DENSITY),
  HEADING(Channel.YAW, Channel.PITCH),
  DENSITY(Channel.DENSITY, null);

  private final Channel hue;
  private final @Nullable Channel shade;

  Quantity(Channel hue, @Nullable Channel shade) {
    this.hue = hue;
    this.shade = shade;
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Channel hue() {
    return hue;
  }

  public Optional<Channel> shade() {
    return Optional.ofNullable(shade);
  }

  /** The colour, as 0xRRGGBB, of a level of each channel. */
  public int colour(int hueLevel, int shadeLevel) {
    double along = (double) hueLevel / Channel.TOP;
    double across = (double) shadeLevel / Channel.TOP;
    if (this == DENSITY) {
      // From dark violet through green to yellow.
      return oklch(0.22 + 0.72 * along, 0.11 + 0.07 * along * along, 0.86 - 0.57 * along);
    }
    // Voids are dark, and so is a heading down the z axis.
    double light = this == ROLL ? across : 1 - across;
    double lightness = light < 0.5 ? 0.2 + 1.04 * light : 0.72 + 0.36 * (light - 0.5);
    double chroma = Math.min(0.2 * lightness, 0.6 * (1.02 - lightness));
    return oklch(lightness, hueLevel == Channel.UNKNOWN ? 0 : chroma, along + 0.58);
  }

  /** From Ottosson's Oklab, in which equal steps look equal, with the hue in turns. */
  private static int oklch(double lightness, double chroma, double hue) {
    double a = chroma * Math.cos(2 * Math.PI * hue);
    double b = chroma * Math.sin(2 * Math.PI * hue);
    double l = Math.pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    double m = Math.pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    double s = Math.pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s) << 16
        | srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s) << 8
        | srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
  }

  private static int srgb(double linear) {
    double encoded =
        linear < 0.0031308 ? 12.92 * linear : 1.055 * Math.pow(linear, 1 / 2.4) - 0.055;
    return (int) Math.round(255 * Math.max(0, Math.min(1, encoded)));
  }
}
