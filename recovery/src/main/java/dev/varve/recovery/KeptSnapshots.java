package dev.varve.recovery;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.core.BadInputException;
import dev.varve.core.NotFoundException;
import dev.varve.recovery.Manifest.Cold;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The rules for which snapshots a store keeps, and how they are found. */
public record KeptSnapshots(Cold cold) {
  /** Lists the snapshots; one that has a name is not listed again without. */
  public List<SnapshotState> list() {
    return cold.all().stream()
        .filter(snapshot -> !snapshot.runs().isEmpty())
        .filter(
            snapshot ->
                !snapshot.name().isEmpty()
                    || cold.kept().stream()
                        .noneMatch(
                            other ->
                                other.version() == snapshot.version() && !other.name().isEmpty()))
        .sorted(Comparator.comparingLong(SnapshotState::version))
        .toList();
  }

  public SnapshotState find(String nameOrVersion) {
    return cold.all().reversed().stream()
        .filter(snapshot -> !snapshot.runs().isEmpty() && !nameOrVersion.isEmpty())
        .filter(
            snapshot ->
                snapshot.name().equals(nameOrVersion)
                    || Long.toString(snapshot.version()).equals(nameOrVersion))
        .findFirst()
        .orElseThrow(
            () ->
                new NotFoundException(
                    "no snapshot has the name or version '" + nameOrVersion + "'; " + known()));
  }

  public void requireUnused(String name) {
    if (has(name)) {
      throw new BadInputException(
          "there is already a snapshot named '" + name + "'; drop it or choose another name");
    }
  }

  public void requireNamed(String name) {
    if (!has(name)) {
      throw new NotFoundException("no snapshot is named '" + name + "'; " + known());
    }
  }

  /**
   * Makes {@code next} the newest snapshot. Others of its version and epoch get its runs, so that
   * theirs can go.
   *
   * @param keep how many snapshots without a name are kept, the newest included
   */
  public Cold publish(SnapshotState next, BaseFormat base, int keep) {
    List<SnapshotState> kept = new ArrayList<>(cold.kept());
    kept.replaceAll(
        snapshot ->
            snapshot.version() == next.version() && snapshot.epoch() == next.epoch()
                ? snapshot.withRuns(next.runs()).withSpills(next.timed().spills())
                : snapshot);
    if (cold.newest().version() != next.version() && !cold.newest().runs().isEmpty()) {
      kept.add(cold.newest());
    }
    List<SnapshotState> unnamed =
        kept.stream().filter(snapshot -> snapshot.name().isEmpty()).toList();
    kept.removeAll(unnamed.subList(0, Math.max(0, unnamed.size() - (keep - 1))));
    return cold.withSnapshots(next, List.copyOf(kept), base);
  }

  /** Gives the newest snapshot a name. */
  public Cold name(String name) {
    return cold.withSnapshots(
        cold.newest(),
        Stream.concat(cold.kept().stream(), Stream.of(cold.newest().named(name))).toList(),
        cold.base());
  }

  public Cold drop(String name) {
    return cold.withSnapshots(
        cold.newest(),
        cold.kept().stream().filter(snapshot -> !snapshot.name().equals(name)).toList(),
        cold.base());
  }

  private boolean has(String name) {
    return !name.isEmpty()
        && cold.kept().stream().anyMatch(snapshot -> snapshot.name().equals(name));
  }

  private String known() {
    List<String> names =
        list().reversed().stream()
            .limit(5)
            .map(each -> each.name().isEmpty() ? Long.toString(each.version()) : each.name())
            .toList();
    return names.isEmpty() ? "the store has none" : "the newest are " + String.join(", ", names);
  }
}
