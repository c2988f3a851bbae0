package org.topoflock.internal.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.util.ResizableDoubleArray;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.outcome.Rate;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.statistics.Counts;

/** One rate or level over many runs, beside its predictions. */
final class Measurements implements Serializable {
  private static final long serialVersionUID = 1;

  /** A quantity, and the state in which it was measured. */
  record Key(String quantity, State state) implements Serializable {}

  private final ResizableDoubleArray measured = new ResizableDoubleArray(1);
  private final ResizableDoubleArray predicted = new ResizableDoubleArray(1);
  private final Counts<String> refusals = new Counts<>();

  /** The predictions for the runs that gave no measurement. */
  private final ResizableDoubleArray idlePredictions = new ResizableDoubleArray(1);

  void add(Rate rate) {
    if (!Double.isNaN(rate.measured())) {
      measured.addElement(rate.measured());
      predicted.addElement(rate.predicted());
    } else {
      idlePredictions.addElement(rate.predicted());
    }
    if (!rate.refusal().isEmpty()) {
      refusals.add(rate.refusal());
    }
  }

  Measurements addAll(Measurements other) {
    measured.addElements(other.measured.getElements());
    predicted.addElements(other.predicted.getElements());
    idlePredictions.addElements(other.idlePredictions.getElements());
    refusals.addAll(other.refusals);
    return this;
  }

  int runs() {
    return measured.getNumElements() + idlePredictions.getNumElements();
  }

  /** Sorted, so that no sum depends on the order in which the runs were read. */
  double[] values() {
    return Arrays.stream(measured.getElements()).sorted().toArray();
  }

  /** The mean over the runs that were measured, or over all if none was; NaN if theory has none. */
  double predicted() {
    double[] predictions =
        (predicted.getNumElements() > 0 ? predicted : idlePredictions).getElements();
    return Arrays.stream(predictions).sorted().average().orElse(Double.NaN);
  }

  List<String> refusals() {
    return explain(refusals);
  }

  /** One note for each reason why runs were not measured, with the number of such runs. */
  static List<String> explain(Counts<String> refusals) {
    return refusals.values(Comparator.naturalOrder()).stream()
        .map(reason -> Messages.count(refusals.get(reason), "run") + " not measured: " + reason)
        .toList();
  }
}
