package org.topoflock.internal.sweep.pool;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.topoflock.model.Parameters;

/**
 * Seats the runs of one sweep in one JVM on its cores and devices, and moves them between these.
 *
 * <p>A run's home is the first place that can take it, which is the cores if they are used. A home
 * takes runs whenever it has room. Any other device has a run only while it will finish all its
 * work sooner than the home would with that run, or than the rest of the machine would finish the
 * rest. So a slow device helps where there is plenty to do, and never holds the last run. Among
 * devices, a run goes where it will end soonest. Speeds are measured as the runs go.
 *
 * @param <D> a device
 */
public final class DevicePool<D> {
  /**
   * How long to wait before giving a run more cores, so that the gap between two tasks is not taken
   * for a free core.
   */
  static final Duration SETTLING = Duration.ofMillis(150);

  /**
   * A device takes a run only with this much to spare, so that noise does not send it to and fro.
   */
  private static final double MARGIN = 0.8;

  /**
   * Until it is measured, a device is taken to be this many times as fast as the home, or as fast
   * as the best.
   */
  private static final double HOPED_SPEED = 2;

  /**
   * A run stays put for this long, and for what its particles add. Nor does it move so near to its
   * end.
   */
  private static final double LEAST_STAY_SECONDS = 1;

  private static final double STAY_SECONDS_A_PARTICLE = 1e-6;

  /** A run gives up on a device that has failed it this often. */
  private static final int MOST_FAILURES = 2;

  private static final long POLL_MILLIS = 100;

  private final LongSupplier nanoClock;
  private final List<Place<D>> places = new ArrayList<>();
  private final List<Seat> waiting = new ArrayList<>();
  private final IntSupplier cores;
  private long lastChange;
  private long lastSeating;

  /** A run's claim on the pool, from when it starts to wait until it is closed. */
  public final class Seat implements AutoCloseable {
    final Parameters run;
    double workLeft;

    /** The share of its place that the run fills. */
    double share;

    /** False until the run has memory and has opened. */
    boolean running;

    private final int rank;
    private final double allWork;
    private final Map<Place<D>, Integer> failures = new HashMap<>();
    private @Nullable Place<D> place;
    private long seatedAt;
    private long reportedAt;
    private int threads = 1;

    private Seat(Parameters run, int rank, double work) {
      this.run = run;
      this.rank = rank;
      allWork = work;
      workLeft = work;
    }

    /** Where the run should be now. Empty while it waits. */
    public Optional<D> device() {
      synchronized (DevicePool.this) {
        return Optional.ofNullable(place).map(present -> present.device);
      }
    }

    /** Waits for a place. Returns false if the caller cancels, or no place can take the run. */
    public boolean await(BooleanSupplier cancelled) throws InterruptedException {
      synchronized (DevicePool.this) {
        while (place == null && homeOf(this) != null && !cancelled.getAsBoolean()) {
          DevicePool.this.wait(POLL_MILLIS);
          seatWaitingRunsIfDue();
        }
        return place != null;
      }
    }

    /** Notes the share of the run that is done. */
    public void report(double progress) {
      synchronized (DevicePool.this) {
        Place<D> here = Objects.requireNonNull(place);
        long now = nanoClock.getAsLong();
        double left = allWork * (1 - progress);
        if (running) {
          here.record(workLeft - left, (now - reportedAt) * 1e-9);
        } else {
          lastChange = now;
        }
        running = true;
        workLeft = left;
        reportedAt = now;
        seatWaitingRunsIfDue();
      }
    }

    /** Gives the run another {@link #device} if it would be better there. */
    public void reconsider() {
      synchronized (DevicePool.this) {
        double stay = LEAST_STAY_SECONDS + STAY_SECONDS_A_PARTICLE * run.particles();
        Place<D> here = Objects.requireNonNull(place);
        double secondsLeft = workLeft * here.seats.size() / speedOf(here);
        if ((nanoClock.getAsLong() - seatedAt) * 1e-9 > stay && secondsLeft > stay) {
          betterPlaceFor(this).ifPresent(better -> sit(this, better));
        }
      }
    }

    /** Leaves a device that has failed. The run then goes to the cores at once, or else waits. */
    public void leaveFailedDevice() {
      synchronized (DevicePool.this) {
        Place<D> failed = Objects.requireNonNull(place);
        failed.noteFailure(nanoClock.getAsLong());
        failures.merge(failed, 1, Integer::sum);
        Place<D> home = homeOf(this);
        // A home's runs that have not started may be waiting for the memory that this one holds.
        if (home != null
            && (home.isCores || home.seats.stream().noneMatch(other -> other.running))) {
          sit(this, home);
        } else {
          sit(this, null);
          waiting.add(0, this);
        }
        seatWaitingRuns();
      }
    }

    /**
     * This run's share of the cores. The devices' runs have all the cores to share too, since a
     * device waits for their samples. It shrinks at once, but grows only after {@link #SETTLING}.
     */
    public int threads() {
      synchronized (DevicePool.this) {
        if (place == null || !running) {
          return 1;
        }
        boolean onCores = place.isCores;
        List<Seat> sharing =
            places.stream()
                .filter(each -> each.isCores == onCores)
                .flatMap(each -> each.seats.stream())
                .filter(seat -> seat.running)
                .toList();
        int count = cores.getAsInt();
        int extra = sharing.indexOf(this) < count % sharing.size() ? 1 : 0;
        int share = Math.max(1, count / sharing.size() + extra);
        if (share < threads || nanoClock.getAsLong() - lastChange >= SETTLING.toNanos()) {
          threads = share;
        }
        return threads;
      }
    }

    @Override
    public void close() {
      synchronized (DevicePool.this) {
        if (place != null && running && failures.isEmpty()) {
          place.noteSuccess();
        }
        waiting.remove(this);
        sit(this, null);
        seatWaitingRuns();
      }
    }
  }

  public DevicePool(LongSupplier nanoClock, IntSupplier cores) {
    this.nanoClock = nanoClock;
    this.cores = cores;
  }

  public synchronized void addCores(D device) {
    places.add(0, new Place<>(device, true, run -> cores.getAsInt()));
  }

  public synchronized void addDevice(D device, ToIntFunction<Parameters> runsAtOnce) {
    places.add(new Place<>(device, false, runsAtOnce));
  }

  /** Uses only these of the places from now on. Runs on the others leave as they find room. */
  public synchronized void keepTo(Collection<D> devices) {
    places.forEach(place -> place.withdrawn = !devices.contains(place.device));
  }

  public synchronized List<D> devices() {
    return places.stream().map(place -> place.device).toList();
  }

  /** Why a device has done nothing, in words that can follow "because". */
  public synchronized String whyIdle(D device) {
    return places.get(devices().indexOf(device)).whyIdle();
  }

  /** How many runs like this one fill the cores and all the devices. */
  public synchronized int runsAtOnce(Parameters run) {
    return places.stream()
        .filter(place -> !place.withdrawn)
        .mapToInt(place -> place.runsAtOnce(run))
        .sum();
  }

  /**
   * Queues a run without waiting.
   *
   * @param rank lower ranks are seated first
   * @param work in seconds of one ordinary core
   */
  public synchronized Seat request(Parameters run, int rank, double work) {
    Seat seat = new Seat(run, rank, work);
    waiting.add((int) waiting.stream().takeWhile(other -> other.rank <= rank).count(), seat);
    seatWaitingRuns();
    return seat;
  }

  /** Speeds change and rests end without any run coming or going. */
  private void seatWaitingRunsIfDue() {
    if (nanoClock.getAsLong() - lastSeating > POLL_MILLIS * 1_000_000) {
      seatWaitingRuns();
    }
  }

  private void seatWaitingRuns() {
    lastSeating = nanoClock.getAsLong();
    // Runs of one point are alike, so when one finds no place the others need not ask.
    Set<Parameters> refused = new HashSet<>();
    for (Seat seat : List.copyOf(waiting)) {
      Place<D> home = refused.contains(seat.run) ? null : homeOf(seat);
      if (home == null) {
        continue;
      }
      Optional<Place<D>> place =
          deviceThatGains(seat)
              .or(() -> Optional.of(home).filter(any -> home.hasRoomFor(seat.run)));
      if (place.isPresent()) {
        waiting.remove(seat);
        sit(seat, place.get());
        notifyAll();
      } else if (seat.failures.isEmpty()) {
        refused.add(seat.run);
      }
    }
  }

  private Optional<Place<D>> betterPlaceFor(Seat seat) {
    Place<D> here = Objects.requireNonNull(seat.place);
    Place<D> home = homeOf(seat);
    if (home == null || here.equals(home)) {
      return home == null ? Optional.empty() : deviceThatGains(seat);
    }
    if (!here.withdrawn && here.speed().isEmpty()) {
      return Optional.empty();
    }
    double staying = here.withdrawn ? Double.POSITIVE_INFINITY : finish(here, seat);
    // The cores can always take one more run, since the system shares them out.
    boolean goesHome =
        staying > finishWithout(here, seat) && (home.isCores || home.hasRoomFor(seat.run));
    return deviceThatGains(seat)
        .filter(other -> finish(other, seat) <= MARGIN * staying)
        .or(() -> Optional.of(home).filter(any -> goesHome));
  }

  private Optional<Place<D>> deviceThatGains(Seat seat) {
    Place<D> home = homeOf(seat);
    List<Place<D>> open =
        placesFor(seat)
            .filter(
                place ->
                    !place.equals(home)
                        && !place.equals(seat.place)
                        && !place.isResting(nanoClock.getAsLong())
                        && place.hasRoomFor(seat.run))
            .toList();
    open.forEach(place -> place.reconsiderFor(seat.run));
    return open.stream()
        // A device that has not been measured takes few runs, in case they must all move again.
        .filter(
            place ->
                place.speed().isPresent() || place.seats.size() < Math.max(2, cores.getAsInt()))
        .filter(place -> finish(place, seat) <= MARGIN * finishWithout(place, seat))
        .min(Comparator.comparingDouble(place -> finish(place, seat)));
  }

  /** When a place would be done if it had a run. */
  private double finish(Place<D> place, Seat seat) {
    return workWith(place, seat) / speedOf(place);
  }

  private double workWith(Place<D> place, Seat seat) {
    return place.workLeft() + (place.equals(seat.place) ? 0 : seat.workLeft);
  }

  /**
   * When the other places would be done if a device left a run to them. However well they share the
   * rest, they cannot share that run.
   */
  private double finishWithout(Place<D> device, Seat seat) {
    Place<D> home = Objects.requireNonNull(homeOf(seat));
    double all =
        places.stream().mapToDouble(Place::workLeft).sum()
            + waiting.stream().mapToDouble(other -> other.workLeft).sum();
    // A device that stands idle is slow or broken, and will not help with the rest.
    double otherSpeed =
        places.stream()
            .filter(
                place -> !place.equals(device) && (place.equals(home) || !place.seats.isEmpty()))
            .mapToDouble(this::speedOf)
            .sum();
    return Math.max(
        finish(home, seat), (all - workWith(device, seat) + seat.workLeft) / otherSpeed);
  }

  private double speedOf(Place<D> place) {
    Place<D> first = places.get(0);
    if (place.equals(first)) {
      return place.speed().orElse(cores.getAsInt());
    }
    return place
        .speed()
        .orElseGet(
            () ->
                places.stream()
                    .mapToDouble(other -> other.speed().orElse(0))
                    .reduce(HOPED_SPEED * speedOf(first), Math::max));
  }

  private @Nullable Place<D> homeOf(Seat seat) {
    return placesFor(seat)
        .min(Comparator.comparing(place -> place.isResting(nanoClock.getAsLong())))
        .orElse(null);
  }

  private Stream<Place<D>> placesFor(Seat seat) {
    return places.stream()
        .filter(
            place ->
                !place.withdrawn
                    && (place.isCores || seat.run.hasParticles())
                    && place.runsAtOnce(seat.run) > 0
                    && seat.failures.getOrDefault(place, 0) < MOST_FAILURES);
  }

  private void sit(Seat seat, @Nullable Place<D> place) {
    if (seat.place != null) {
      seat.place.seats.remove(seat);
    }
    if (place != null) {
      place.seats.add(seat);
      seat.share = 1.0 / place.runsAtOnce(seat.run);
    }
    seat.place = place;
    seat.running = false;
    seat.seatedAt = nanoClock.getAsLong();
    lastChange = seat.seatedAt;
  }
}
