package dev.varve.log;

import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import java.util.Map;

/** Where the store stands after one commit, apart from its edges. */
public record CommitPoint(
    long version, KeyMark keys, Map<String, Long> positions, EventState events) {
  public static final CommitPoint START =
      new CommitPoint(0, KeyMark.EMPTY, Map.of(), EventState.NONE);

  public CommitPoint with(KeyMark keys) {
    return new CommitPoint(version, keys, positions, events);
  }

  /** Applies a commit's changes to source positions; a negative one is forgotten. */
  public static void merge(Map<String, Long> changes, Map<String, Long> positions) {
    changes.forEach(
        (source, position) -> {
          if (position < 0) {
            positions.remove(source);
          } else {
            positions.put(source, position);
          }
        });
  }
}
