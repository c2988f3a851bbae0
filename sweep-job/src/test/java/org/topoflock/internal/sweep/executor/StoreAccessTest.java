package org.topoflock.internal.sweep.executor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.store.Store;

class StoreAccessTest {
  @TempDir Path folder;

  @Test
  @Tag("slow")
  void aFileThatShowsLateIsWaitedFor() throws Exception {
    Store store = Store.create(folder.toString());
    FutureTask<Boolean> check =
        new FutureTask<>(
            () -> {
              StoreAccess.require(store, "late", Duration.ofMinutes(5));
              return true;
            });
    new Thread(check).start();
    Thread.sleep(4000);
    assertThat(check).isNotDone();

    store.folder().writeText("sweeps/late.conf", "");
    assertThat(check.get()).isTrue();
  }

  @Test
  void aStoreThatNeverShowsIsNamedWithTheSettingForTheWait() {
    Store store = Store.create(folder.toString());

    assertThatThrownBy(() -> StoreAccess.require(store, "never", Duration.ZERO))
        .hasMessageContainingAll("does not see the store " + store, "spark.topoflock.storeTimeout");
  }

  /** Permissions would not stop root, but nobody can make a file in /proc. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aFolderThatCanOnlyBeReadIsFoundOut() throws Exception {
    Store store = Store.create(folder.toString());
    String sweep = store.plans().begin("");
    Files.createSymbolicLink(folder.resolve("checkpoints"), Path.of("/proc/sys/fs"));

    assertThatThrownBy(() -> StoreAccess.require(store, sweep, Duration.ZERO))
        .hasMessageContainingAll("may not write", "checkpoints");
  }
}
