package org.topoflock.internal.store.runs;

import static java.util.stream.Collectors.groupingBy;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.files.Folder;
import org.topoflock.internal.store.files.OpenFile;
import org.topoflock.internal.store.runs.CheckedRun.ListedRun;
import org.topoflock.internal.store.runs.Observation.Definition;
import org.topoflock.internal.store.runs.Observation.Extent;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Arithmetic;
import org.topoflock.simulation.EngineKind;

/**
 * The file in which sweeps remember the runs that they have checked. It only spares reading those
 * again, so one that is damaged or from another release counts as empty.
 */
final class RunIndex {
  static final String PATH = "index.gz";

  private static final String FORMAT = "topoflock index 3";
  private static final int BUFFER_BYTES = 1 << 16;

  /** What the runs of one point usually share, and so is written once for them all. */
  private record Group(Parameters point, Provenance maker, Map<String, Extent> observables) {
    static Group of(CheckedRun run) {
      RunHeader header = run.header();
      return new Group(header.run().parameters(), timed(header.provenance(), 0), run.observables());
    }
  }

  private RunIndex() {}

  static Map<ListedRun, CheckedRun> read(Folder folder) {
    Map<ListedRun, CheckedRun> runs = new HashMap<>();
    try (OpenFile file = folder.open(PATH);
        DataInputStream in =
            new DataInputStream(
                new BufferedInputStream(new GZIPInputStream(file, BUFFER_BYTES), BUFFER_BYTES))) {
      if (!in.readUTF().equals(FORMAT) || !readTexts(in).equals(Columns.pointHeader())) {
        return Map.of();
      }
      for (int groups = in.readInt(); groups > 0; groups--) {
        Group group = readGroup(in);
        for (int count = in.readInt(); count > 0; count--) {
          ListedRun listed = new ListedRun(in.readUTF(), in.readUTF());
          Run run = new Run(group.point, in.readLong());
          RunHeader header =
              new RunHeader(
                  run, timed(group.maker, in.readDouble()), in.readDouble(), in.readDouble());
          runs.put(listed, new CheckedRun(listed, header, group.observables));
        }
      }
      // Gzip tests its checksum only on reaching the end.
      return in.read() < 0 ? runs : Map.of();
    } catch (IOException | RuntimeException missingOrDamaged) {
      return Map.of();
    }
  }

  static void write(Folder folder, Collection<CheckedRun> runs) {
    Map<Group, List<CheckedRun>> groups = runs.stream().collect(groupingBy(Group::of));
    folder.write(
        PATH,
        file -> {
          try (DataOutputStream out =
              new DataOutputStream(
                  new BufferedOutputStream(
                      new GZIPOutputStream(CloseShieldOutputStream.wrap(file)), BUFFER_BYTES))) {
            out.writeUTF(FORMAT);
            writeTexts(out, Columns.pointHeader());
            out.writeInt(groups.size());
            for (Map.Entry<Group, List<CheckedRun>> group : groups.entrySet()) {
              writeGroup(out, group.getKey());
              out.writeInt(group.getValue().size());
              for (CheckedRun run : group.getValue()) {
                out.writeUTF(run.file().name());
                out.writeUTF(run.file().version());
                out.writeLong(run.header().run().seed());
                out.writeDouble(run.header().provenance().wallSeconds());
                out.writeDouble(run.header().endTime());
                out.writeDouble(run.header().stopTime());
              }
            }
          }
        });
  }

  private static void writeGroup(DataOutputStream out, Group group) throws IOException {
    writeTexts(out, Columns.pointCells(group.point));
    out.writeUTF(group.maker.engine().name());
    out.writeUTF(group.maker.arithmetic().name());
    out.writeUTF(group.maker.device());
    out.writeUTF(group.maker.programVersion());
    out.writeUTF(group.maker.breakdown());
    out.writeInt(group.observables.size());
    for (Map.Entry<String, Extent> observable : group.observables.entrySet()) {
      out.writeUTF(observable.getKey());
      writeTexts(out, observable.getValue().definition().columns());
      out.writeUTF(observable.getValue().definition().code());
      out.writeDouble(observable.getValue().end());
    }
  }

  private static Group readGroup(DataInputStream in) throws IOException {
    List<String> cells = readTexts(in);
    List<String> header = Columns.pointHeader();
    Parameters point = Columns.point(each -> Optional.of(cells.get(header.indexOf(each.column()))));
    Provenance maker =
        new Provenance(
            EngineKind.valueOf(in.readUTF()),
            Arithmetic.valueOf(in.readUTF()),
            in.readUTF(),
            in.readUTF(),
            0,
            in.readUTF());
    Map<String, Extent> observables = new HashMap<>();
    for (int count = in.readInt(); count > 0; count--) {
      observables.put(
          in.readUTF(), new Extent(new Definition(readTexts(in), in.readUTF()), in.readDouble()));
    }
    return new Group(point, maker, observables);
  }

  private static void writeTexts(DataOutputStream out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      out.writeUTF(text);
    }
  }

  private static List<String> readTexts(DataInputStream in) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      texts.add(in.readUTF());
    }
    return texts;
  }

  private static Provenance timed(Provenance maker, double wallSeconds) {
    return new Provenance(
        maker.engine(),
        maker.arithmetic(),
        maker.device(),
        maker.programVersion(),
        wallSeconds,
        maker.breakdown());
  }
}
