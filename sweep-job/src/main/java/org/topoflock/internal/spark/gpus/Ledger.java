package org.topoflock.internal.spark.gpus;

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
            .filter(other -> other.grant().node().equals(grant.node()) && isAlive(other))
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
    Stream<Account> unused =
        inSweep("")
            .filter(this::isAlive)
            .map(Account::grant)
            .filter(grant -> !accounts.containsKey(new Key(sweepId, grant.executor())))
            .map(grant -> withoutTasks(sweepId, grant));
    return new DeviceSummary(Stream.concat(inSweep(sweepId), unused).toList(), gone);
  }

  private static Account withoutTasks(String sweepId, Grant grant) {
    return new Account(
        sweepId,
        grant,
        List.of(),
        IntStream.range(0, grant.count())
            .mapToObj(
                nth ->
                    Account.Work.ofUnseen(
                        grant, nth, "the executor came after the last task had been handed out"))
            .toList());
  }

  private Stream<Account> inSweep(String sweepId) {
    return accounts.values().stream().filter(account -> account.sweepId().equals(sweepId));
  }

  private boolean isAlive(Account account) {
    return !gone.contains(account.grant().executor());
  }
}
