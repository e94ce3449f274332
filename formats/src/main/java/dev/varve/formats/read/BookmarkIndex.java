package dev.varve.formats.read;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.SequencedSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds bookmarks by their rows or their origin, at a cost that does not grow with their number.
 */
final class BookmarkIndex {
  private final Map<Long, SequencedSet<Bookmark>> byDigest = new HashMap<>();
  private final Map<Long, SequencedSet<Bookmark>> byParent = new HashMap<>();
  private final Map<Long, SequencedSet<Bookmark>> byPlace = new HashMap<>();
  private final Map<Long, Set<Integer>> readingsByStart = new HashMap<>();

  /** The steps at which some bookmark ends: by its head, and past the opening by that. */
  private final Map<Integer, NavigableSet<Long>> stops = new HashMap<>();

  /** Adds a bookmark. Only if it {@code recognises} rows is it found by them. */
  void add(Bookmark mark, boolean recognises) {
    byPlace.computeIfAbsent(mark.origin().place(), _ -> new LinkedHashSet<>()).add(mark);
    if (recognises) {
      byDigest.computeIfAbsent(mark.digest(), _ -> new LinkedHashSet<>()).add(mark);
      byParent.computeIfAbsent(mark.parent(), _ -> new LinkedHashSet<>()).add(mark);
      readingsByStart
          .computeIfAbsent(mark.origin().start(), _ -> new TreeSet<>())
          .add(mark.origin().reading());
      addStop(mark.head(), Math.min(mark.steps(), RowDigest.OPENING));
      if (mark.steps() > RowDigest.OPENING) {
        addStop(mark.opening(), mark.steps());
      }
    }
  }

  private void addStop(int key, long steps) {
    stops.computeIfAbsent(key, _ -> new TreeSet<>()).add(steps);
  }

  void remove(Bookmark mark) {
    remove(byDigest, mark.digest(), mark);
    remove(byParent, mark.parent(), mark);
    remove(byPlace, mark.origin().place(), mark);
  }

  private static void remove(Map<Long, SequencedSet<Bookmark>> index, long key, Bookmark mark) {
    index.computeIfPresent(key, (_, marks) -> marks.remove(mark) && marks.isEmpty() ? null : marks);
  }

  /** Returns the next number of steps at which these rows could be a bookmark's, or null. */
  @Nullable Long nextStop(RowDigest rows) {
    NavigableSet<Long> ends =
        stops.get(rows.steps() < RowDigest.OPENING ? rows.head() : rows.opening());
    return ends == null ? null : ends.higher(rows.steps());
  }

  /** Returns a bookmark of exactly these rows, and of several the one from the same place. */
  @Nullable Bookmark find(RowDigest rows, Origin origin) {
    SequencedSet<Bookmark> same = byDigest.get(rows.value());
    return same == null
        ? null
        : same.stream().filter(mark -> mark.isAt(origin)).findFirst().orElse(same.getFirst());
  }

  Set<Bookmark> at(Origin origin) {
    return byPlace.getOrDefault(origin.place(), new LinkedHashSet<>());
  }

  Set<Bookmark> grownFrom(Bookmark whole) {
    return byParent.getOrDefault(whole.digest(), new LinkedHashSet<>());
  }

  /** Tells whether files with these first bytes were read, but only ever with other options. */
  boolean wasReadOtherwise(Origin origin) {
    Set<Integer> readings = readingsByStart.get(origin.start());
    return readings != null && !readings.contains(origin.reading());
  }
}
