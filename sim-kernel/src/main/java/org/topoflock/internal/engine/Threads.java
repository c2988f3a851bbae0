package org.topoflock.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** Gives each of several items a thread. That is how runs come to share a device's launches. */
public final class Threads {
  private Threads() {}

  public static <T, R> List<R> map(List<T> items, Function<T, R> function) {
    return map(items, function, () -> {});
  }

  /**
   * Applies a function to all the items at once, the first of them on the calling thread. It waits
   * for all, even if it is interrupted or one fails, and then throws the earliest failure.
   *
   * @param onFailure can tell the others to give up
   */
  public static <T, R> List<R> map(List<T> items, Function<T, R> function, Runnable onFailure) {
    Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    List<CompletableFuture<R>> results = new ArrayList<>();
    for (int index = items.size() - 1; index >= 0; index--) {
      T item = items.get(index);
      Executor executor = index == 0 ? Runnable::run : work -> daemon(work).start();
      results.add(
          0,
          CompletableFuture.supplyAsync(
              () -> {
                try {
                  return function.apply(item);
                } catch (RuntimeException | Error e) {
                  failures.add(e);
                  onFailure.run();
                  throw e;
                }
              },
              executor));
    }
    try {
      CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException | CancellationException e) {
      if (failures.element() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) failures.element();
    }
    return results.stream().map(CompletableFuture::join).toList();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "topoflock-run");
    thread.setDaemon(true);
    return thread;
  }
}
