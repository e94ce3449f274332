package dev.varve.spark;

import dev.varve.core.BadInputException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/** The shards of one table, which agree on direction and weights. */
public record Graph(List<Shard> shards, Extent extent) implements Serializable {
  /**
   * What a reading makes of some shards.
   *
   * @param longestText the bytes of the longest string key, or -1 if there is none
   * @param edges an upper bound on the edges, or on the events if those are read
   */
  record Extent(boolean weighted, int longestText, long vertices, long edges)
      implements Serializable {
    static Extent of(Shard shard) {
      try (OpenShard open = OpenShard.open(shard)) {
        return new Extent(
            open.layers.shape().weighted(),
            open.longestText(),
            open.keys.vertexCount(),
            open.readsEvents ? open.layers.events().count() : shard.edges());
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

  static Graph pin(Request request) {
    List<Shard> shards =
        request.stores().stream().map(store -> Shard.pin(store, request.snapshot())).toList();
    for (int i = 1; i < shards.size(); i++) {
      requireAlike(shards.getFirst(), shards.get(i));
      requireNew(shards.get(i), shards.subList(0, i));
    }
    return of(shards, request.reading());
  }

  /** Returns another reading of the same versions. */
  Graph with(ReadingOptions reading) {
    return shards.getFirst().reading().equals(reading) ? this : of(shards, reading);
  }

  /** Every shard is opened, so that missing files and a bad reading fail now. */
  private static Graph of(List<Shard> pinned, ReadingOptions reading) {
    List<Shard> shards = pinned.stream().map(shard -> shard.with(reading, pinned)).toList();
    return new Graph(
        shards, shards.parallelStream().map(Extent::of).reduce(Extent::and).orElseThrow());
  }

  public boolean integerKeys() {
    return extent.longestText < 0;
  }

  boolean directed() {
    return shards.getFirst().directed();
  }

  boolean hasKinds() {
    return shards.stream().anyMatch(shard -> !shard.kinds().isEmpty());
  }

  private static void requireAlike(Shard first, Shard other) {
    if (first.directed() != other.directed()) {
      throw disagreement("direction", "directed", first.directed(), first, other);
    }
    if (first.weighted() != other.weighted()) {
      throw disagreement("weights", "weighted", first.weighted(), first, other);
    }
  }

  private static BadInputException disagreement(
      String subject, String quality, boolean firstHasIt, Shard first, Shard other) {
    Shard with = firstHasIt ? first : other;
    Shard without = firstHasIt ? other : first;
    return new BadInputException(
        "the stores disagree on %s: %s is %s and %s is un%s; load them apart"
            .formatted(subject, with.root(), quality, without.root(), quality));
  }

  private static void requireNew(Shard shard, List<Shard> earlier) {
    Path path = shard.path();
    if (earlier.stream()
        .anyMatch(
            each ->
                each.storeId() == shard.storeId() && Shard.DISK.isSameFile(each.path(), path))) {
      throw new BadInputException(path + " is named twice, which would double its edges");
    }
  }
}
