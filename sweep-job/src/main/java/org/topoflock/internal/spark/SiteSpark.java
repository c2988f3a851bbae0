package org.topoflock.internal.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;
import org.topoflock.internal.input.BadInputException;

/** What is known of the Spark that started this program, without loading any of its classes. */
public final class SiteSpark {
  private static final int OLDEST = 4;

  private SiteSpark() {}

  /** Whether spark-submit started this program, rather than the launcher. */
  static boolean submitted() {
    return System.getProperty("spark.submit.deployMode") != null;
  }

  /** Whether this program is a thread of YARN's application master, in a container's folder. */
  public static boolean inYarnContainer() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"))
        && "yarn".equals(System.getProperty("spark.master"));
  }

  /** Throws if spark-submit belongs to a Spark that is too old. */
  public static void requireSupported() {
    if (!submitted()) {
      return;
    }
    Properties build = new Properties();
    try (InputStream in = SiteSpark.class.getResourceAsStream("/spark-version-info.properties")) {
      if (in != null) {
        build.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String version = build.getProperty("version", "");
    if (version.matches("\\d\\..*") && Integer.parseInt(version.substring(0, 1)) < OLDEST) {
      throw new BadInputException(
          "topoflock needs Spark 4.0 or later, on Java 17 or later, and this is Spark "
              + version
              + ". Unpack a newer Spark in a folder of your own, and point SPARK_HOME at it. On"
              + " Slurm, sweep --slurm brings its own.");
    }
  }
}
