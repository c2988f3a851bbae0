package org.topoflock.internal.store.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.store.Status;
import org.topoflock.internal.store.Store;
import org.topoflock.internal.store.TinyRuns;
import org.topoflock.internal.store.records.Heartbeats.Heartbeat;

class HeartbeatWatchTest {
  private static final Run RUN = TinyRuns.run(1, 1);

  private final AtomicLong clock = new AtomicLong();
  private final HeartbeatWatch watch = new HeartbeatWatch(clock::get);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(longs = {3600, 0, -3600})
  void aHeartbeatLivesWhileItChangesWhateverTimeItShows(long secondsAhead) {
    Heartbeats heartbeats = Store.create(folder.toString()).heartbeats();
    for (int beat = 0; beat < 20; beat++) {
      heartbeats.record(
          new Heartbeat(
              RUN, beat, "another", "elsewhere", 1, Instant.now().plusSeconds(secondsAhead)));
      clock.addAndGet(Heartbeats.INTERVAL.toNanos());
      assertThat(watch.isBusyElsewhere(heartbeats, RUN, "this")).isTrue();
    }
    assertThat(Status.of(Store.open(folder.toString())).misdated())
        .hasSize(secondsAhead == 0 ? 0 : 1);
    clock.addAndGet(Duration.ofSeconds(secondsAhead == 0 ? 120 : 30).toNanos());
    assertThat(watch.isBusyElsewhere(heartbeats, RUN, "this")).isFalse();
    assertThat(folder.resolve("running")).isEmptyDirectory();
  }
}
