package org.topoflock.internal.analysis;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.topoflock.internal.ensemble.Coordinate;
import org.topoflock.internal.ensemble.Curves;
import org.topoflock.internal.ensemble.Ensemble;
import org.topoflock.internal.ensemble.Results;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.tables.Format;
import org.topoflock.internal.tables.Heading;
import org.topoflock.internal.tables.PointTables;
import org.topoflock.internal.tables.Row;
import org.topoflock.internal.tables.RunTables;
import org.topoflock.model.Parameters;
import scala.Tuple2;

/** Writes every table in every format. Executors write those that grow with the runs. */
final class TableFiles {
  private TableFiles() {}

  static void write(Store store, JavaRDD<Ensemble> ensembles, Results results) {
    List<Coordinate> varying = results.varying();
    List<JavaRDD<Row>> rows =
        List.of(
            inOrder(ensembles, each -> RunTables.OUTCOMES.rows(RunTables.Entry.of(each), varying)),
            inOrder(ensembles, each -> RunTables.SURVIVAL.rows(Curves.survival(each), varying)),
            inOrder(ensembles, each -> RunTables.INCIDENCE.rows(Curves.incidence(each), varying)));
    List<Heading> headings =
        List.of(
            RunTables.OUTCOMES.heading(varying),
            RunTables.SURVIVAL.heading(varying),
            RunTables.INCIDENCE.heading(varying));
    // One job, with a task for each file.
    JavaRDD<String> files = JavaSparkContext.fromSparkContext(ensembles.context()).emptyRDD();
    for (int table = 0; table < rows.size(); table++) {
      Heading heading = headings.get(table);
      for (Format format : Format.values()) {
        files =
            files.union(
                rows.get(table)
                    .mapPartitions(all -> List.of(write(store, heading, format, all)).iterator()));
      }
    }
    files.foreach(unused -> {});
    for (PointTables.Filled table : PointTables.fill(results)) {
      for (Format format : Format.values()) {
        write(store, table.heading(), format, table.rows().iterator());
      }
    }
  }

  private static String write(Store store, Heading heading, Format format, Iterator<Row> rows) {
    String path = Analysis.FOLDER + "/" + format.fileName(heading);
    store.folder().write(path, out -> format.write(heading, rows, out));
    return path;
  }

  /** The rows of all points as one partition, which Spark sorts on disk if it must. */
  private static JavaRDD<Row> inOrder(
      JavaRDD<Ensemble> ensembles, Function<Ensemble, List<Row>> rows) {
    return ensembles
        .mapToPair(
            ensemble -> new Tuple2<>(ensemble.point().parameters(), pack(rows.call(ensemble))))
        .repartitionAndSortWithinPartitions(new HashPartitioner(1), new PointOrder())
        .flatMap(point -> Arrays.asList(unpack(point._2())).iterator());
  }

  /** While it sorts, Spark keeps measuring what it holds, which is slow for anything but bytes. */
  private static byte[] pack(List<Row> rows) {
    return SerializationUtils.serialize(rows.toArray(Row[]::new));
  }

  /** Not through the library, whose class loader cannot see this program on an executor. */
  private static Row[] unpack(byte[] packed) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(packed))) {
      return (Row[]) in.readObject();
    }
  }

  private static final class PointOrder implements Comparator<Parameters>, Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public int compare(Parameters one, Parameters other) {
      return Coordinate.ORDER.compare(one, other);
    }
  }
}
