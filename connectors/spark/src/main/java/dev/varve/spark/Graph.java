package dev.varve.spark;

import dev.varve.core.BadInputException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/**
 * The shards of one table, which agree on direction and weights.
 *
 * @param longestText the bytes of the longest string key of any shard, or -1 if there is none
 */
public record Graph(List<Shard> shards, int longestText) implements Serializable {
  static Graph pin(Request request) {
    List<Shard> shards =
        request.stores().stream()
            .map(store -> Shard.pin(store, request.snapshot(), request.range()))
            .toList();
    for (int i = 1; i < shards.size(); i++) {
      requireAlike(shards.getFirst(), shards.get(i));
      requireNew(shards.get(i), shards.subList(0, i));
    }
    return of(shards);
  }

  /** Returns a range of time of the same versions. */
  Graph over(Range range) {
    return shards.getFirst().range().equals(range)
        ? this
        : of(shards.stream().map(shard -> shard.over(range)).toList());
  }

  /** Every shard is opened, so that one with missing files fails now. */
  private static Graph of(List<Shard> shards) {
    return new Graph(
        shards, shards.parallelStream().mapToInt(Graph::longestText).max().orElseThrow());
  }

  public boolean integerKeys() {
    return longestText < 0;
  }

  boolean directed() {
    return shards.getFirst().directed();
  }

  boolean weighted() {
    return shards.getFirst().weighted();
  }

  private static int longestText(Shard shard) {
    try (OpenShard open = OpenShard.open(shard)) {
      return open.longestText();
    }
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
