package org.topoflock.internal.design;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.topoflock.internal.input.Origin;

/** The values that one key was given in one place. Mistaken values are left out. */
sealed interface Setting {
  Origin origin();

  /** The factor by which this setting multiplies the number of runs. */
  long count();

  /** Values of a parameter, or seeds. */
  record Numbers(Origin origin, List<Range.Series> parts) implements Setting {
    @Override
    public long count() {
      return parts.stream().mapToLong(Range.Series::count).sum();
    }

    List<BigDecimal> values() {
      return parts.stream()
          .flatMap(part -> IntStream.range(0, part.count()).mapToObj(part.value()))
          .toList();
    }
  }

  /** A range that the Sobol sequence samples, together with the other such ranges. */
  record Sampled(Origin origin, Range range) implements Setting {
    @Override
    public long count() {
      return 1;
    }
  }

  /** Choices or formulas. */
  record Texts(Origin origin, List<String> texts) implements Setting {
    @Override
    public long count() {
      return texts.size();
    }
  }

  record Files(Origin origin, List<ParticleFile> files) implements Setting {
    @Override
    public long count() {
      return files.size();
    }
  }
}
