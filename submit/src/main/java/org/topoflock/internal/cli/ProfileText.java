package org.topoflock.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.topoflock.internal.bench.StepProfile;
import org.topoflock.internal.engine.CellGrid;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.store.runs.Release;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;

/** What {@code bench --profile} prints. It stands alone, since users send it on. */
final class ProfileText {
  private ProfileText() {}

  static List<String> of(StepProfile profile, Device device, int threads) {
    CellGrid grid = profile.grid();
    List<String> lines = new ArrayList<>();
    lines.add("");
    lines.add(
        "profile     topoflock %s on %s".formatted(Release.VERSION, DeviceChoice.describe(device)));
    lines.add(
        "samples     every %s, on up to %s of %s"
            .formatted(
                Messages.count(profile.stepsPerSample(), "step"),
                threads,
                Messages.count(Runtime.getRuntime().availableProcessors(), "core")));
    lines.add(
        "cells       %s x %s x %s, sorted every %s"
            .formatted(
                grid.cellsX(),
                grid.cellsY(),
                grid.cellsZ(),
                Messages.count(grid.epochSteps(), "step")));
    lines.add(
        "candidates  %s tested by a jumper, in %s"
            .formatted(Math.round(profile.candidates()), Messages.count(profile.lanes(), "lane")));
    lines.add("%-48s %12s %8s".formatted("", "us a step", "of wall"));
    profile.device().forEach(item -> lines.add(row("device", item, profile)));
    profile.host().forEach(item -> lines.add(row("host", item, profile)));
    lines.add(
        row(
            "wall",
            new StepProfile.Item("a step with its share of a sample", profile.wallNanos()),
            profile));
    lines.add("");
    return lines;
  }

  private static String row(String place, StepProfile.Item item, StepProfile profile) {
    return String.format(
        Locale.ROOT,
        "%-11s %-36s %12.1f %7.1f%%",
        place,
        item.work(),
        item.nanos() / 1e3,
        100 * item.nanos() / profile.wallNanos());
  }
}
