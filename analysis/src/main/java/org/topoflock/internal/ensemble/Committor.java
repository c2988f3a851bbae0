package org.topoflock.internal.ensemble;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.topoflock.internal.outcome.State;
import org.topoflock.internal.point.Coordinate;
import org.topoflock.internal.point.Point;
import org.topoflock.internal.statistics.Counts;
import org.topoflock.internal.statistics.Estimate;
import org.topoflock.model.Parameter;
import org.topoflock.model.Parameters;

/**
 * The chance of each outcome against the time of branching, for the children of one parent that
 * differ in nothing else. An outcome is the state in which a child ends. A child that is still in
 * the state with which its line began has none yet, and is undecided like those of {@link
 * PathCounts}.
 *
 * @param branchings by their time
 * @param outcomes those of any of the children, the commonest at the last time first
 */
public record Committor(List<Branching> branchings, List<String> outcomes) {
  private static final Coordinate TIME = Coordinate.of(Parameter.FROM_TIME);

  /**
   * The children of one moment.
   *
   * @param inherited the state in which they all begin
   * @param outcomes of those that are decided
   */
  public record Branching(Point point, String inherited, Counts<String> outcomes) {
    public double time() {
      return point.parameters().get(Parameter.FROM_TIME);
    }

    public int undecided() {
      return point.runs() - outcomes.total();
    }

    /** The interval allows for none of the undecided children ending so, and for all. */
    public Estimate chance(String outcome) {
      int count = outcomes.get(outcome);
      return Estimate.frequency(count, count, count + undecided(), point.runs(), false);
    }
  }

  /** A row of the table. The outcome is empty if no child of the parent has one. */
  public record Chance(Branching branching, String outcome) {
    public Estimate estimate() {
      return outcome.isEmpty() ? Estimate.UNDEFINED : branching.chance(outcome);
    }

    public List<String> notes() {
      if (branching.undecided() == 0) {
        return List.of();
      }
      return List.of(
          estimate().isDefined()
              ? "the interval allows for any outcome of the undecided children"
              : "no chance: it depends on the outcome of the undecided children (raise duration)");
    }
  }

  /** One for each parent, and for each set of parameters that its children were given. */
  public static List<Committor> of(Results results) {
    return results.points().stream()
        .filter(each -> each.point().isOfChildren() && each.point().runs() > 0)
        .sorted(Comparator.comparing(each -> each.point().parameters(), TIME.order()))
        .collect(
            Collectors.groupingBy(
                each -> lineThrough(each.point().parameters()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(Committor::along)
        .sorted(Comparator.comparing(Committor::earliest, Coordinate.ORDER))
        .toList();
  }

  /** The parameters of the children that branch first. */
  public Parameters earliest() {
    return branchings.get(0).point.parameters();
  }

  public List<Chance> chances() {
    List<String> listed = outcomes.isEmpty() ? List.of("") : outcomes;
    return branchings.stream()
        .flatMap(branching -> listed.stream().map(outcome -> new Chance(branching, outcome)))
        .toList();
  }

  /** An inherited schedule reads the parent's clock, and so has a text for each time. */
  private static String lineThrough(Parameters child) {
    String schedule = child.text(Parameter.SCHEDULE_KAPPA).replace(child.parentsClock(), "t");
    return TIME.lineThrough(child.toBuilder().set(Parameter.SCHEDULE_KAPPA, schedule).build());
  }

  private static Committor along(List<PointSummary> line) {
    Optional<String> start = startOf(line.get(0));
    List<Branching> branchings = line.stream().map(each -> branching(each, start)).toList();
    Counts<String> last = branchings.get(branchings.size() - 1).outcomes;
    Counts<String> all = new Counts<>();
    branchings.forEach(each -> all.addAll(each.outcomes));
    return new Committor(
        branchings,
        all.commonestFirst().stream()
            .sorted(Comparator.comparingInt(outcome -> -last.get(outcome)))
            .toList());
  }

  /**
   * The state that has yet to end. Where the parameters name none, it is the earliest that is
   * inherited, unless that is a flock.
   */
  private static Optional<String> startOf(PointSummary earliest) {
    return State.twistsAtOriginOf(earliest.point().parameters()).stream()
        .map(State::label)
        .findFirst()
        .or(() -> Optional.of(inherited(earliest)).filter(s -> !s.equals(State.FLOCK.label())));
  }

  private static Branching branching(PointSummary children, Optional<String> start) {
    Counts<String> outcomes = new Counts<>();
    for (PathFrequency path : children.paths()) {
      if (path.settledUntil() > 0 && !start.equals(Optional.of(path.path()))) {
        for (int child = path.undecided(); child < path.count(); child++) {
          outcomes.add(PathCounts.endOf(path.path()));
        }
      }
    }
    return new Branching(children.point(), inherited(children), outcomes);
  }

  private static String inherited(PointSummary children) {
    return children.paths().get(0).firstState();
  }
}
