package org.topoflock.internal.extension;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.model.Observable;
import org.topoflock.model.Parameters;
import org.topoflock.model.Particles;
import org.topoflock.model.Sample;

class OwnNamesTest {
  /** As a user of release 0.2.0, which had none of this name, may have written it. */
  public static final class Profile implements Observable {
    @Override
    public String name() {
      return "profile";
    }

    @Override
    public List<String> columns() {
      return List.of("height");
    }

    @Override
    public double[] measure(Parameters run, Sample sample, Particles particles) {
      return new double[1];
    }
  }

  @Test
  void aUsersObservableKeepsANameThatABuiltInOneHasSinceTaken(@TempDir Path jar)
      throws IOException {
    Path services = Files.createDirectories(jar.resolve("META-INF/services"));
    Files.writeString(services.resolve(Observable.class.getName()), Profile.class.getName());
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader withJar = new URLClassLoader(new URL[] {jar.toUri().toURL()}, usual)) {
      Thread.currentThread().setContextClassLoader(withJar);
      assertThat(Extensions.observable("profile")).isInstanceOf(Profile.class);
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
    assertThat(Extensions.observable("profile").columns()).doesNotContain("height").isNotEmpty();
  }
}
