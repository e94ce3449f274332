package dev.varve.query.lists;

import dev.varve.chunkstore.PackedLists;
import dev.varve.chunkstore.PlainLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The places of all removed edges in a layer's whole lists, found once for many rounds. */
public final class RemovalIndex {
  /** The most that a removed edge takes here: its place, and for its vertex a start and an end. */
  public static final int BYTES_PER_REMOVAL = 4 * Integer.BYTES;

  /** Finding one removed edge takes about as long as following this many. */
  private static final int SEARCH = 32;

  private static final int WORDS_PER_BLOCK = Ranges.BLOCK / Long.SIZE;

  /** For each block of vertices: one touched vertex's places after another's. */
  private final int[][] places;

  private final long[] touched;
  private final int[] touchedBefore;
  private final int[] starts;

  /** Searches the lists of a layer, which are checked and in memory. */
  public RemovalIndex(RunLists layer, int bound, Team team) {
    touched = VertexSet.bitmap(bound);
    touchedBefore = new int[touched.length + 1];
    for (int word = 0; word < touched.length; word++) {
      touched[word] = layer.removals.touched(word);
      touchedBefore[word + 1] = touchedBefore[word] + Long.bitCount(touched[word]);
    }
    starts = new int[touchedBefore[touched.length]];
    places = new int[Math.ceilDiv(touched.length, WORDS_PER_BLOCK)][];
    team.forEach(
        places.length,
        team.shares(SEARCH * layer.removals.count()),
        (_, block) -> places[block] = find(layer, block));
  }

  /** Returns the array that has the places of a vertex. */
  int[] places(int vertex) {
    return places[vertex / Ranges.BLOCK];
  }

  /** Returns where in that array those of a touched vertex start. */
  int start(int vertex) {
    int word = vertex >>> 6;
    return starts[touchedBefore[word] + Long.bitCount(touched[word] & ((1L << vertex) - 1))];
  }

  private int[] find(RunLists layer, int block) {
    IntArrayList found = new IntArrayList();
    int first = block * WORDS_PER_BLOCK;
    int number = touchedBefore[first];
    for (int word = first; word < Math.min(touched.length, first + WORDS_PER_BLOCK); word++) {
      for (long left = touched[word]; left != 0; left &= left - 1) {
        int vertex = word << 6 | Long.numberOfTrailingZeros(left);
        starts[number++] = found.size();
        int degree = layer.degree(vertex);
        switch (layer.lists) {
          case PackedLists packed -> layer.removals.find(vertex, packed, found);
          case PlainLists plain ->
              layer.removals.find(
                  vertex, degree == 0 ? 0 : plain.neighbors(layer.entry(vertex)), degree, found);
        }
      }
    }
    return found.toIntArray();
  }
}
