package org.topoflock.internal.spark.gpus;

import static java.util.stream.Collectors.groupingBy;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.topoflock.internal.spark.gpus.Account.Work;

/** The driver's record of every executor's latest account, which it answers with a {@link Deal}. */
public final class Ledger extends SparkListener implements DriverPlugin {
  private record Key(String sweepId, String executor) {}

  private final Map<Key, Account> accounts = new LinkedHashMap<>();
  private final Map<String, List<String>> shares = new HashMap<>();
  private final Set<String> gone = new HashSet<>();

  @Override
  public Map<String, String> init(SparkContext spark, PluginContext context) {
    spark.addSparkListener(this);
    return Map.of();
  }

  /** The answer is an array, since an executor reads it without this program's classes. */
  @Override
  public synchronized String[] receive(Object message) {
    Account account = (Account) message;
    Grant grant = account.grant();
    accounts.put(new Key(account.sweepId(), grant.executor()), account);
    if (account.inReach().isEmpty()) {
      return new String[0];
    }
    List<Account> neighbours =
        inSweep(account.sweepId())
            .filter(other -> other.grant().node().equals(grant.node()))
            .filter(other -> other.equals(account) || !gone.contains(other.grant().executor()))
            .toList();
    shares.putAll(Deal.among(neighbours, shares));
    return shares.getOrDefault(grant.executor(), List.of()).toArray(String[]::new);
  }

  @Override
  public synchronized void onExecutorRemoved(SparkListenerExecutorRemoved event) {
    gone.add(event.executorId());
  }

  /** What the devices have done in a sweep so far, on executors that have ended too. */
  public synchronized DeviceSummary summary(String sweepId) {
    List<Account> known = inSweep(sweepId).toList();
    Stream<Account> unknown =
        inSweep("").map(Account::grant).collect(groupingBy(Grant::node)).values().stream()
            .map(grants -> unaccounted(grants, known));
    return new DeviceSummary(Stream.concat(known.stream(), unknown).toList(), gone);
  }

  /** The GPUs of a node of which no task has told, given all the grants that it has had. */
  private Account unaccounted(List<Grant> grants, List<Account> known) {
    Grant last = grants.get(grants.size() - 1);
    List<Grant> present =
        grants.stream().filter(grant -> !gone.contains(grant.executor())).toList();
    int granted = present.isEmpty() ? last.count() : present.stream().mapToInt(Grant::count).sum();
    long told =
        known.stream()
            .filter(account -> account.grant().node().equals(last.node()))
            .flatMap(account -> account.work().stream())
            .filter(work -> work.cores() == 0)
            .map(Work::id)
            .distinct()
            .count();
    String why =
        present.isEmpty()
            ? "the executor ended before its first task"
            : "the executor came after the last task had been handed out";
    return new Account(
        "",
        last,
        List.of(),
        IntStream.range((int) told, granted)
            .mapToObj(nth -> Work.ofUnseen("#" + nth, why))
            .toList());
  }

  private Stream<Account> inSweep(String sweepId) {
    return accounts.values().stream().filter(account -> account.sweepId().equals(sweepId));
  }
}
