package dev.varve.spark;

import dev.varve.core.BadInputException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/** The parts of one table, which agree on direction and weights. */
public record StoreSet(List<StorePart> parts, Extent extent) implements Serializable {
  /**
   * What a reading makes of some parts.
   *
   * @param longestText the bytes of the longest string key, or -1 if there is none
   * @param edges an upper bound on the edges, or on the events if those are read
   */
  record Extent(boolean weighted, int longestText, long vertices, long edges)
      implements Serializable {
    static Extent of(StorePart part) {
      try (OpenPart open = OpenPart.open(part)) {
        return new Extent(
            open.layers.shape().weighted(),
            open.longestText(),
            open.keys.vertexCount(),
            open.readsEvents ? open.layers.events().count() : part.edges());
      }
    }

    Extent and(Extent other) {
      return new Extent(
          weighted,
          Math.max(longestText, other.longestText),
          vertices + other.vertices,
          edges + other.edges);
    }
  }

  static StoreSet pin(Request request) {
    List<StorePart> parts =
        request.stores().stream().map(store -> StorePart.pin(store, request.snapshot())).toList();
    for (int i = 1; i < parts.size(); i++) {
      requireAlike(parts.getFirst(), parts.get(i));
      requireNew(parts.get(i), parts.subList(0, i));
    }
    return of(parts, request.reading());
  }

  /** Returns another reading of the same versions. */
  StoreSet with(ReadingProperties reading) {
    return parts.getFirst().reading().equals(reading) ? this : of(parts, reading);
  }

  /** Every part is opened, so that missing files and a bad reading fail now. */
  private static StoreSet of(List<StorePart> pinned, ReadingProperties reading) {
    List<StorePart> parts = pinned.stream().map(part -> part.with(reading, pinned)).toList();
    return new StoreSet(
        parts, parts.parallelStream().map(Extent::of).reduce(Extent::and).orElseThrow());
  }

  public boolean integerKeys() {
    return extent.longestText < 0;
  }

  boolean directed() {
    return parts.getFirst().directed();
  }

  boolean hasKinds() {
    return parts.stream().anyMatch(part -> !part.kinds().isEmpty());
  }

  private static void requireAlike(StorePart first, StorePart other) {
    if (first.directed() != other.directed()) {
      throw disagreement("direction", "directed", first.directed(), first, other);
    }
    if (first.weighted() != other.weighted()) {
      throw disagreement("weights", "weighted", first.weighted(), first, other);
    }
  }

  private static BadInputException disagreement(
      String subject, String quality, boolean firstHasIt, StorePart first, StorePart other) {
    StorePart with = firstHasIt ? first : other;
    StorePart without = firstHasIt ? other : first;
    return new BadInputException(
        "the stores disagree on %s: %s is %s and %s is un%s; load them apart"
            .formatted(subject, with.root(), quality, without.root(), quality));
  }

  private static void requireNew(StorePart part, List<StorePart> earlier) {
    Path path = part.path();
    if (earlier.stream()
        .anyMatch(
            each ->
                each.storeId() == part.storeId() && StorePart.DISK.isSameFile(each.path(), path))) {
      throw new BadInputException(path + " is named twice, which would double its edges");
    }
  }
}
