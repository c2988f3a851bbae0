package org.topoflock.internal.opencl;

import com.aparapi.internal.exception.AparapiException;
import com.aparapi.internal.model.ClassModel;
import com.aparapi.internal.model.Entrypoint;
import com.aparapi.internal.writer.KernelWriter;
import java.util.List;
import java.util.logging.Logger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The OpenCL C that Aparapi makes of {@link StepKernel}'s bytecode. */
record KernelSource(String text, List<String> arguments) {
  static final String ENTRY = "run";

  /** Aparapi's own last argument, which this kernel does not read. */
  static final String PASS_ID = "passid";

  private static final Pattern FUNCTION =
      Pattern.compile("(?m)^(\\w+ org_topoflock_\\w+\\(.*\\))\\{$");

  /** Locked, because Aparapi caches its models of classes. */
  static synchronized KernelSource translate() {
    // Aparapi warns of each attribute of a class file that is newer than it is, and needs none.
    Logger.getLogger(com.aparapi.Config.getLoggerName())
        .setFilter(entry -> !String.valueOf(entry.getMessage()).contains("unexpected Attribute"));
    try {
      Entrypoint entry = ClassModel.createClassModel(StepKernel.class).getEntrypoint();
      Stream<String> fields =
          entry.getReferencedClassModelFields().stream().map(ClassModel.ClassModelField::getName);
      return new KernelSource(
          withPrototypes(KernelWriter.writeToString(entry)),
          Stream.concat(fields, Stream.of(PASS_ID)).toList());
    } catch (AparapiException e) {
      throw new IllegalStateException("Aparapi cannot translate the kernel", e);
    }
  }

  /** Aparapi can write a function after one that calls it, and declares none. */
  private static String withPrototypes(String source) {
    List<MatchResult> heads = FUNCTION.matcher(source).results().toList();
    String prototypes =
        heads.stream().map(head -> head.group(1) + ";\n").collect(Collectors.joining());
    return new StringBuilder(source).insert(heads.get(0).start(), prototypes).toString();
  }
}
