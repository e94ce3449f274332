package dev.varve.query.external;

import dev.varve.platform.DiskFile;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.Columns;
import dev.varve.query.state.Longs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The edges of one direction in V-Part's form. A partition is a range of targets whose state fits
 * in memory, and each source of its edges has a mirror there, in the order of the sources. Ranks
 * fall by degree, so the first partition has most edges and the others need few mirrors.
 *
 * <p>The edges are in a scratch file, in blocks of records:
 *
 * <pre>
 * | source | count in 22 bits, the mirror's place in its group in 10 | targets ... |
 * </pre>
 */
public final class Partitions {
  /** Sources are taken in groups of this many. */
  public static final int GROUP = Ranges.BLOCK;

  static final int HEADER_BYTES = 8;
  private static final int PLACE_BITS = 10;
  private static final int WORDS_PER_GROUP = GROUP / Long.SIZE;

  /** Records whose sources rise from {@code first} to {@code last}. */
  record Block(long position, int bytes, int checksum, int first, int last) {}

  final int count;
  final int width;
  final DiskFile file;
  final List<List<Block>> blocks;

  /** By partition and group: how many mirrors it has, and after {@link #seal} how many precede. */
  private final int[][] mirrors;

  private final long[] firstMirrors;

  /** By group and partition: a bit for each source that has a mirror. */
  private final Longs members;

  private long mirroredVertices;

  Partitions(int bound, int width, DiskFile file, Columns columns) {
    this.width = width;
    this.file = file;
    count = Math.ceilDiv(bound, width);
    int groups = Math.ceilDiv(bound, GROUP);
    blocks = Stream.<List<Block>>generate(ArrayList::new).limit(count).toList();
    mirrors = new int[count][groups];
    firstMirrors = new long[count + 1];
    members = columns.longs(Math.toIntExact((long) groups * count * WORDS_PER_GROUP));
  }

  static void putHeader(long record, int source, int place, int targets) {
    Memory.putInt(record, source);
    Memory.putInt(record + 4, targets << PLACE_BITS | place);
  }

  static int source(long record) {
    return Memory.getInt(record);
  }

  static int targets(long record) {
    return Memory.getInt(record + 4) >>> PLACE_BITS;
  }

  static int place(long record) {
    return Memory.getInt(record + 4) & (GROUP - 1);
  }

  /** Gives a source a mirror, and returns its place. One thread adds a group's, in order. */
  int addMirror(int partition, int source) {
    int word = word(partition, source >>> 6);
    members.set(word, members.get(word) | 1L << source);
    return mirrors[partition][source / GROUP]++;
  }

  /** Returns which of the 64 sources in word number {@code index} of a bitmap have mirrors. */
  long members(int partition, int index) {
    return members.get(word(partition, index));
  }

  /** Ends the building; {@code sources} vertices have edges. Returns the memory of the mirrors. */
  Pages seal(long sources, Path directory) {
    mirroredVertices = sources;
    for (int partition = 0; partition < count; partition++) {
      int before = 0;
      for (int group = 0; group < mirrors[partition].length; group++) {
        int own = mirrors[partition][group];
        mirrors[partition][group] = before;
        before += own;
      }
      firstMirrors[partition + 1] = firstMirrors[partition] + before;
    }
    return Pages.onDisk(directory, firstMirrors[count] * Double.BYTES);
  }

  /** Returns where, in the mirrors' memory, those of a source's group start. */
  long offset(int partition, int source) {
    return (firstMirrors[partition] + mirrors[partition][source / GROUP]) * Double.BYTES;
  }

  /**
   * Returns the columns taken by mirrors beyond a vertex's first, and by the bits that find them.
   */
  long extraBytes() {
    return (firstMirrors[count] - mirroredVertices) * (HEADER_BYTES + Double.BYTES)
        + (long) members.length() * Long.BYTES;
  }

  private int word(int partition, int index) {
    return (index / WORDS_PER_GROUP * count + partition) * WORDS_PER_GROUP
        + index % WORDS_PER_GROUP;
  }
}
