package org.topoflock.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.topoflock.model.InitialState;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Quaternion;

/** Parameters and particles for the kernel's tests. */
public final class Fixtures {
  private Fixtures() {}

  /** Parameters from words such as {@code "particles=600 box-z=2"}; the duration starts at 0. */
  public static Parameters.Builder parameters(String settings) {
    Parameters.Builder builder = Parameters.builder().set(Parameter.DURATION, 0);
    for (String setting : settings.split(" ", -1)) {
      String[] parts = setting.split("=", 2);
      if (parts[0].equals("initial")) {
        builder.initial(InitialState.ofKey(parts[1]).orElseThrow());
      } else {
        Parameter parameter =
            Arrays.stream(Parameter.values())
                .filter(p -> p.key().equals(parts[0]))
                .findAny()
                .orElseThrow();
        if (parameter.isNumber()) {
          builder.set(parameter, Double.parseDouble(parts[1]));
        } else {
          builder.set(parameter, parts[1]);
        }
      }
    }
    return builder;
  }

  public static double[] row(double x, double y, double z, Quaternion q) {
    return new double[] {x, y, z, q.w(), q.x(), q.y(), q.z()};
  }

  public static Particles particles(int count, IntFunction<double[]> rows) {
    return Particles.of(
        IntStream.range(0, count).mapToObj(rows).flatMapToDouble(DoubleStream::of).toArray());
  }

  /** An orientation scattered about the identity; a large spread makes it uniform. */
  public static Quaternion scattered(SplittableRandom random, double spread) {
    return new Quaternion(
            1 + spread * random.nextGaussian(),
            spread * random.nextGaussian(),
            spread * random.nextGaussian(),
            spread * random.nextGaussian())
        .normalized();
  }

  /** The distance between two rotations, as the shorter chord between their quaternions. */
  public static double distance(Quaternion a, Quaternion b) {
    double sign = a.dot(b) < 0 ? -1 : 1;
    return new Quaternion(
            a.w() - sign * b.w(), a.x() - sign * b.x(), a.y() - sign * b.y(), a.z() - sign * b.z())
        .norm();
  }

  public static Particles sisypheParticles() {
    List<double[]> rows = sisyphe("particles.csv");
    return particles(rows.size(), rows::get);
  }

  public static List<double[]> sisyphe(String file) {
    try (InputStream in = Fixtures.class.getResourceAsStream("/sisyphe/" + file)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .skip(1)
          .map(
              line -> Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
