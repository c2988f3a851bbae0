package org.topoflock.internal.cli.options;

import java.util.List;
import java.util.Optional;
import org.topoflock.internal.cli.terminal.Warnings;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.initial.UserField;
import org.topoflock.internal.input.BadInputException;
import org.topoflock.internal.snapshot.Replay;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.runs.Provenance;
import org.topoflock.internal.store.runs.StoredRun;
import org.topoflock.model.Parameters;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.EngineKind;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The options of the commands that simulate a stored run again. */
public final class ReplayOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Mixin private EngineOptions engine;
  @Mixin private ThreadOptions threads;
  @Mixin private JarOptions jars;

  /** Checks that the run can be replayed here, and says that it will be. */
  public Replay prepare(Store store, StoredRun stored) {
    int threadCount = threads.count();
    Run run = stored.run();
    Optional<String> obstacle = stored.provenance().whyUnrepeatable();
    if (obstacle.isPresent()) {
      throw new BadInputException(
          "Run " + run.id() + " cannot be replayed: " + obstacle.get() + ".");
    }
    loadField(run.parameters());
    Device device = device(stored);
    command
        .commandLine()
        .getErr()
        .println(
            "Replaying "
                + run.id()
                + " with "
                + device
                + ": "
                + run.parameters()
                + " seed="
                + run.seed());
    return new Replay(store, stored, device, threadCount);
  }

  /** Loads the jars, and checks that the initial field, if the run has one, can be evaluated. */
  public void loadField(Parameters run) {
    jars.load();
    try {
      run.field().ifPresent(definition -> new UserField(run).check());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }

  private Device device(StoredRun stored) {
    Provenance then = stored.provenance();
    engine.suit(List.of(stored.run().parameters()));
    Device device =
        engine.kind() == EngineKind.AUTO && then.engine() == EngineKind.REFERENCE
            ? Device.choose(EngineKind.REFERENCE)
            : engine.single();
    EngineOptions.requireRoom(device, stored.run().parameters(), 1);
    if (!Provenance.of(device, 0).maker().equals(then.maker())) {
      Warnings.of(command)
          .accept(
              "the run was computed by " + then.maker() + ", so this replay may depart from it");
    }
    return device;
  }
}
