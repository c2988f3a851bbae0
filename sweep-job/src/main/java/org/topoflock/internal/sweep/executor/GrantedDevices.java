package org.topoflock.internal.sweep.executor;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.topoflock.internal.input.Messages;
import org.topoflock.internal.spark.gpus.Account.Work;
import org.topoflock.internal.spark.gpus.Grant;
import org.topoflock.simulation.Device;
import org.topoflock.simulation.DeviceChoice;
import org.topoflock.simulation.DeviceChoice.Offer;

/**
 * What a scheduler's grant and the user's choice come to among this executor's OpenCL devices.
 *
 * @param offer those that it could use
 * @param unused the granted GPUs that it cannot
 */
record GrantedDevices(Grant grant, Offer offer, List<Work> unused) {
  static GrantedDevices of(Grant grant, DeviceChoice choice) {
    if (!choice.allowsOpenCl()) {
      String why = "--engine " + choice.engine().key() + " uses none";
      return new GrantedDevices(grant, choice.offer(), unseen(grant, 0, why).toList());
    }
    if (grant.isSparks()) {
      if (!choice.numbers().isEmpty()) {
        throw new SweepException(
            "Spark assigns the GPUs here, so --device cannot choose them too.");
      }
      List<Integer> numbers =
          grant.addresses().stream()
              .map(address -> GpuAddresses.numberOf(address, choice.engine()))
              .distinct()
              .toList();
      return withUnseen(
          grant, new Offer(numbers, "Spark assigned it"), numbers.size(), Stream.of());
    }
    Offer offer = choice.offer();
    List<Integer> gpus =
        DeviceChoice.preferredNumbers().stream()
            .filter(number -> DeviceChoice.numbered(number).isGpu())
            .toList();
    Stream<Work> passedOver =
        gpus.stream()
            .filter(number -> grant.count() > 0 && !offer.numbers().contains(number))
            .map(number -> workOf(number, 0, "--device names others"));
    return withUnseen(grant, offer, gpus.size(), passedOver);
  }

  static Work workOf(int number, double jumps, String whyIdle) {
    Device device = DeviceChoice.numbered(number);
    return new Work(
        DeviceChoice.idOf(number), number, device.name(), device.isGpu(), 0, jumps, whyIdle);
  }

  List<String> idsWithout(Set<Integer> unsound) {
    return offer.numbers().stream()
        .filter(number -> !unsound.contains(number))
        .map(DeviceChoice::idOf)
        .toList();
  }

  /** The part of the offer that has these ids. */
  Offer among(List<String> ids) {
    return new Offer(
        offer.numbers().stream().filter(number -> ids.contains(DeviceChoice.idOf(number))).toList(),
        offer.reason());
  }

  /** For the start of a sweep, when it is not too late to stop paying for them. */
  Optional<String> warning() {
    return unused.stream()
        .map(Work::whyIdle)
        .distinct()
        .reduce((one, other) -> one + ", or " + other)
        .map(
            why ->
                "an executor will leave %s of its %s idle, because %s"
                    .formatted(unused.size(), Messages.count(grant.count(), "GPU"), why));
  }

  private static GrantedDevices withUnseen(
      Grant grant, Offer offer, int seen, Stream<Work> others) {
    String why =
        "OpenCL shows "
            + (seen == 0 ? "none" : "only " + seen)
            + " there: 'topoflock devices' on that node says more";
    return new GrantedDevices(
        grant, offer, Stream.concat(others, unseen(grant, seen, why)).toList());
  }

  private static Stream<Work> unseen(Grant grant, int seen, String why) {
    // Slurm grants a node its GPUs once, however often its executor starts anew.
    String holder = grant.isSparks() ? grant.executor() : "node";
    return IntStream.range(seen, grant.count())
        .mapToObj(nth -> Work.ofUnseen(holder + "#" + nth, why));
  }
}
