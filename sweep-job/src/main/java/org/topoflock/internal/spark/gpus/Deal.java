package org.topoflock.internal.spark.gpus;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Deals a node's GPUs out to its executors. An executor gets as many as Spark has granted it, or
 * else an equal share. Two have the same GPU only if there are too few.
 */
final class Deal {
  private final Map<String, List<String>> earlier;
  private final Set<String> inUse = new HashSet<>();
  private final Map<String, List<String>> shares = new HashMap<>();
  private final Map<String, Integer> holders = new HashMap<>();

  private Deal(Map<String, List<String>> earlier) {
    this.earlier = earlier;
  }

  /**
   * @param earlier each executor's last share, which it keeps as far as it can
   */
  static Map<String, List<String>> among(
      List<Account> executors, Map<String, List<String>> earlier) {
    Deal deal = new Deal(earlier);
    executors.forEach(each -> deal.inUse.addAll(deal.earlierOf(each)));
    for (Account each : executors) {
      for (int owed = each.grant().isSparks() ? each.grant().count() : 1; owed > 0; owed--) {
        deal.giveOne(each, Integer.MAX_VALUE);
      }
    }
    int rounds = executors.stream().mapToInt(each -> each.inReach().size()).max().orElse(0);
    for (int round = 0; round < rounds; round++) {
      executors.stream()
          .filter(each -> !each.grant().isSparks())
          .forEach(each -> deal.giveOne(each, 0));
    }
    return deal.shares;
  }

  private void giveOne(Account executor, int mostHolders) {
    List<String> share =
        shares.computeIfAbsent(executor.grant().executor(), id -> new ArrayList<>());
    executor.inReach().stream()
        .filter(gpu -> !share.contains(gpu) && holders.getOrDefault(gpu, 0) <= mostHolders)
        .min(
            Comparator.comparing((String gpu) -> holders.getOrDefault(gpu, 0))
                .thenComparing(gpu -> !earlierOf(executor).contains(gpu))
                .thenComparing(inUse::contains))
        .ifPresent(
            gpu -> {
              share.add(gpu);
              holders.merge(gpu, 1, Integer::sum);
            });
  }

  private List<String> earlierOf(Account executor) {
    return earlier.getOrDefault(executor.grant().executor(), List.of());
  }
}
