package dev.varve.query.memory;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.query.lists.RunLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Where the edges of a base run are, so that a pass can be cut into tasks of equal work. */
final class DegreeProfile {
  /** A longer list is split, so that no hub is one task. */
  static final int LONGEST_WHOLE = 1 << 12;

  /** A vertex costs about as much as this many edges. */
  static final int VERTEX_WORK = 4;

  /** The work between two cuts, unless that would make too many. */
  private static final long LEAST_WORK = 1 << 11;

  private static final int MOST_CUTS = 1 << 13;

  /** Vertices at which tasks may start, with about equal work between them. */
  final int[] cuts;

  /** The vertices whose lists are longer than {@link #LONGEST_WHOLE}, in rising order. */
  final int[] hubs;

  /** No list is longer. */
  final int longest;

  private final long[] listed;
  private final long[] hubBits;
  private final long[] follows;

  DegreeProfile(RunLists base, Team team) {
    listed = VertexSet.bitmap(base.entries);
    hubBits = VertexSet.bitmap(base.entries);
    follows = VertexSet.bitmap(base.entries);
    long[] work = new long[listed.length];
    int[] longestOfWord = new int[listed.length];
    team.forBlocks(
        Ranges.even(base.entries, Long.SIZE, team.tasks(base.entries)),
        (_, from, to) -> {
          for (int first = from; first < to; first += Long.SIZE) {
            survey(base, first >>> 6, Math.min(Long.SIZE, to - first), work, longestOfWord);
          }
        });
    long total = base.lists.records() + (long) VERTEX_WORK * base.entries;
    long step = Math.max(LEAST_WORK, total / MOST_CUTS);
    IntArrayList starts = IntArrayList.of(0);
    IntArrayList found = new IntArrayList();
    long open = 0;
    int most = 0;
    for (int word = 0; word < Math.ceilDiv(base.entries, Long.SIZE); word++) {
      if (open >= step) {
        starts.add(word << 6);
        open = 0;
      }
      for (long left = hubBits[word]; left != 0; left &= left - 1) {
        found.add(word << 6 | Long.numberOfTrailingZeros(left));
      }
      open += work[word];
      most = Math.max(most, longestOfWord[word]);
    }
    cuts = starts.toIntArray();
    hubs = found.toIntArray();
    longest = most;
  }

  /** Returns which of the 64 vertices in a word of a bitmap have a list that is not empty. */
  long listed(int word) {
    return word < listed.length ? listed[word] : 0;
  }

  /** Returns which of them have one that is longer than {@link #LONGEST_WHOLE}. */
  long hubs(int word) {
    return word < hubBits.length ? hubBits[word] : 0;
  }

  /** Returns which of them have a list as long as that of the one before, and right after it. */
  long follows(int word) {
    return word < follows.length ? follows[word] : 0;
  }

  private void survey(RunLists base, int word, int count, long[] work, int[] longestOfWord) {
    long some = 0;
    long many = 0;
    long alike = 0;
    long edges = 0;
    int before = 0;
    long end = 0;
    int most = 0;
    for (long left = -1L >>> -count; left != 0; left &= left - 1) {
      int bit = Long.numberOfTrailingZeros(left);
      int entry = word << 6 | bit;
      int degree = base.degreeOf(entry);
      long start = (long) base.stripe(entry) << 32 | base.start(entry);
      alike |= degree == before && (degree <= IndexEntry.INLINE || start == end) ? 1L << bit : 0;
      before = degree;
      end = start + 4L * degree;
      some |= (long) (-degree >>> 31) << bit;
      many |= (long) ((LONGEST_WHOLE - degree) >>> 31) << bit;
      edges += degree;
      most = Math.max(most, degree);
    }
    listed[word] = some;
    hubBits[word] = many;
    follows[word] = alike;
    work[word] = edges + (long) VERTEX_WORK * count;
    longestOfWord[word] = most;
  }
}
