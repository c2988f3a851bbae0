package org.topoflock.internal.store.files;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.util.VersionInfo;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import scala.Tuple2;

/** Finds Hadoop's client for a URI, and says what to install if there is none. */
final class HadoopClients {
  private static final String S3A = "org.apache.hadoop.fs.s3a.S3AFileSystem";

  /** Hadoop's own files, overlaid with Spark's {@code spark.hadoop.*} settings. */
  private static final Configuration SETTINGS = new Configuration();

  static {
    readSparkSettings();
  }

  private HadoopClients() {}

  static void readSparkSettings() {
    SparkEnv running = SparkEnv.get();
    SparkConf spark = running == null ? new SparkConf() : running.conf();
    for (Tuple2<String, String> setting : spark.getAllWithPrefix("spark.hadoop.")) {
      SETTINGS.set(setting._1(), setting._2());
    }
  }

  static FileSystem of(Path path) throws IOException {
    String scheme = path.toUri().getScheme();
    try {
      return path.getFileSystem(SETTINGS);
    } catch (UnsupportedFileSystemException e) {
      throw "s3".equals(scheme) ? new IOException("write s3a:// in place of s3://", e) : e;
    } catch (RuntimeException | NoClassDefFoundError e) {
      if ("s3a".equals(scheme) && e.getCause() instanceof ClassNotFoundException) {
        throw new IOException(missingS3Client(), e);
      }
      throw e;
    }
  }

  /** Goes by the class's name, since the class itself may not be installed. */
  static boolean isS3(FileSystem files) {
    return files.getClass().getName().equals(S3A);
  }

  private static String missingS3Client() {
    return "the jars for S3 are missing. Run submit/cluster/install-s3.sh once. With a site's own"
        + " Spark, give spark-submit --packages org.apache.hadoop:hadoop-aws:"
        + VersionInfo.getVersion();
  }
}
