package org.topoflock.internal.spark.gpus;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.spark.gpus.Account.Work;

/** What each kind of device did in a sweep, and which GPUs did nothing, as lines for the user. */
public final class DeviceSummary {
  /** One device, over all the executors that have had it. */
  private record Total(String node, Work work, int cores, double jumps) {
    Total plus(Total later) {
      return new Total(node, later.work, cores + later.cores, jumps + later.jumps);
    }

    String noun() {
      return work.cores() > 0 ? "core" : work.isGpu() ? "GPU" : "OpenCL device";
    }
  }

  private final List<Total> totals;
  private final double jumps;

  /**
   * @param gone executors that have ended, whose cores count under those that replaced them
   */
  DeviceSummary(List<Account> accounts, Set<String> gone) {
    Map<List<String>, Total> byDevice = new LinkedHashMap<>();
    for (Account account : accounts) {
      Grant grant = account.grant();
      for (Work work : account.work()) {
        int cores = gone.contains(grant.executor()) ? 0 : work.cores();
        byDevice.merge(
            List.of(grant.node(), work.id()),
            new Total(grant.node(), work, cores, work.jumps()),
            Total::plus);
      }
    }
    totals = List.copyOf(byDevice.values());
    jumps = totals.stream().mapToDouble(Total::jumps).sum();
  }

  /** A line for each kind of device that worked, the busiest first. */
  public List<String> shares() {
    return totals.stream()
        .filter(total -> total.jumps > 0)
        .collect(groupingBy(total -> total.work.name()))
        .values()
        .stream()
        .sorted(Comparator.comparingDouble(kind -> -kind.stream().mapToDouble(Total::jumps).sum()))
        .map(this::share)
        .toList();
  }

  /** A line for each reason for which GPUs did nothing. None if there was nothing to simulate. */
  public List<String> idleGpus() {
    return totals.stream()
        .filter(total -> jumps > 0 && total.jumps == 0 && total.work.isGpu())
        .collect(groupingBy(total -> total.work.whyIdle(), TreeMap::new, toList()))
        .entrySet()
        .stream()
        .map(
            idle ->
                "%s did no work (%s), because %s"
                    .formatted(
                        Messages.count(idle.getValue().size(), "GPU"),
                        where(idle.getValue()),
                        idle.getKey()))
        .toList();
  }

  private String share(List<Total> kind) {
    Total first = kind.get(0);
    DoubleSummaryStatistics each = kind.stream().mapToDouble(Total::jumps).summaryStatistics();
    boolean cores = first.work.cores() > 0;
    int count =
        cores
            ? kind.stream().mapToInt(total -> Math.max(total.cores, total.work.cores())).sum()
            : kind.size();
    String spread =
        cores || count == 1
            ? ""
            : ", from %s to %s each".formatted(percent(each.getMin()), percent(each.getMax()));
    return "%s made %s of the jumps%s: %s"
        .formatted(
            Messages.count(count, first.noun()), percent(each.getSum()), spread, first.work.name());
  }

  private String percent(double part) {
    double share = 100 * part / jumps;
    return share < 0.05 ? "under 0.1%" : String.format(Locale.ROOT, "%.1f%%", share);
  }

  /** As in "devices 2, 3 on n1; 4 GPUs on n2", where those of n2 have no numbers. */
  private static String where(List<Total> gpus) {
    return gpus.stream()
        .collect(groupingBy(Total::node, TreeMap::new, toList()))
        .entrySet()
        .stream()
        .map(
            node ->
                numbers(node.getValue())
                    + " on "
                    + (node.getKey().isEmpty() ? "this machine" : node.getKey()))
        .collect(joining("; "));
  }

  private static String numbers(List<Total> gpus) {
    if (gpus.stream().anyMatch(gpu -> gpu.work.number() < 0)) {
      return Messages.count(gpus.size(), "GPU");
    }
    return gpus.stream()
        .map(gpu -> Integer.toString(gpu.work.number()))
        .collect(joining(", ", gpus.size() > 1 ? "devices " : "device ", ""));
  }
}
