package org.topoflock.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.topoflock.internal.outcome.Story.flock;
import static org.topoflock.internal.outcome.Story.mill;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topoflock.internal.design.Run;
import org.topoflock.internal.ensemble.AnalysisSettings;
import org.topoflock.internal.outcome.Story;
import org.topoflock.internal.store.Store;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;
import org.topoflock.model.Sample;
import org.topoflock.simulation.EngineKind;

/** The curves that a report shows before its reader chooses any. */
@Tag("slow")
final class FirstCurvesTest {
  @Test
  void includeAPointAtWhichNoRunEnded(@TempDir Path work) throws Exception {
    Store store = Store.create(work.resolve("store").toString());
    for (int kappa = 10; kappa <= 15; kappa++) {
      Parameters point = Story.RUN.toBuilder().set(Parameter.KAPPA, kappa).build();
      List<Sample> series =
          new Story().until(4, mill(1)).through(point.duration(), kappa == 11 ? mill(1) : flock());
      Fixtures.publish(store, new Run(point, 1), EngineKind.SIMD, series);
    }
    Fixtures.analyse(store, AnalysisSettings.DEFAULT, warning -> {});
    JsonNode seen = ReportProbe.probe(store, work);
    assertThat(seen.get("errors")).isEmpty();
    assertThat(seen.get("firstCurves"))
        .extracting(JsonNode::asText)
        .containsExactly("κ = 10", "κ = 11", "κ = 13", "κ = 15");
  }
}
