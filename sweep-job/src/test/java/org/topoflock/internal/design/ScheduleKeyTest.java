package org.topoflock.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.model.Parameter;

class ScheduleKeyTest {
  private UserFolder folder;

  @BeforeEach
  void open(@TempDir Path path) {
    folder = new UserFolder(path);
  }

  @Test
  void schedulesMultiplyAndLeaveKappaToTheStart() {
    String text = "kappa = 8\nschedule { kappa = [5, if(t < 1, kappa, 2), \"10 − t\"] }";
    assertThat(folder.design(text + UserFolder.REQUIRED).points())
        .allMatch(point -> point.kappa() == 8)
        .extracting(point -> point.text(Parameter.SCHEDULE_KAPPA))
        .containsExactly("5", "if(t<1,kappa,2)", "10-t");
  }

  @Test
  void aRampThatIsMadeTooLongIsRefusedOnceWithItsLine() {
    String text = "winding = [1, 2]\nschedule.kappa = 10 - t" + UserFolder.REQUIRED;
    assertThat(folder.design(text, "duration=10").points()).hasSize(2);
    assertThat(folder.mistakes(text, "duration=11"))
        .singleElement()
        .asString()
        .startsWith("a.conf:2: schedule.kappa = \"10-t\" leaves the range of kappa at t = 11");
  }
}
