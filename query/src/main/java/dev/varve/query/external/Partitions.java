package dev.varve.query.external;

import dev.varve.platform.RefCount;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.query.parallel.Ranges;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * The edges of one direction in V-Part's form, in a file of their own. A partition is a range of
 * targets whose state fits in memory, and each source of its edges has a mirror there, in the order
 * of the sources. Ranks fall by degree, so the first partition has most edges and the others need
 * few mirrors.
 *
 * <pre>
 * file      | pieces of records | members | mirrors before | table of pieces | last page |
 * record    | source | count in 22 bits, the mirror's place in its group in 10 | targets ... |
 * members   by group and partition, a bit for each source that has a mirror
 * mirrors before    by partition and group, 8 bytes each; then the number of all mirrors
 * </pre>
 */
public final class Partitions implements AutoCloseable {
  /** Sources are taken in groups of this many. */
  public static final int GROUP = Ranges.BLOCK;

  static final int HEADER_BYTES = 8;
  static final int WORDS_PER_GROUP = GROUP / Long.SIZE;
  private static final int PLACE_BITS = 10;

  /** Records of a partition, whose sources rise from {@code first} to {@code last}. */
  record Piece(long offset, int bytes, int partition, int first, int last) {
    static final int BYTES = 24;
  }

  /**
   * What the last page says.
   *
   * @param width how many targets a partition has
   * @param blockBytes no piece is larger
   * @param sources how many vertices have edges
   */
  record Contents(
      int bound,
      int width,
      int blockBytes,
      int pieces,
      long sources,
      long membersAt,
      long mirrorsAt,
      long blocksAt) {
    int count() {
      return Math.ceilDiv(bound, width);
    }

    int groups() {
      return Math.ceilDiv(bound, GROUP);
    }
  }

  final CheckedFile file;
  private final RefCount users;
  final Contents contents;
  final int count;
  final List<List<Piece>> pieces;
  private final long members;
  private final long mirrors;

  /** Takes the file over, unless it throws. */
  Partitions(CheckedFile file) {
    this.file = file;
    users = new RefCount(file::close);
    ByteBuffer in = read(file.length() - Memory.PAGE, Memory.PAGE);
    contents =
        new Contents(
            in.getInt(),
            in.getInt(),
            in.getInt(),
            in.getInt(),
            in.getLong(),
            in.getLong(),
            in.getLong(),
            in.getLong());
    count = contents.count();
    members = file.scan(contents.membersAt, contents.mirrorsAt - contents.membersAt);
    mirrors = file.scan(contents.mirrorsAt, contents.blocksAt - contents.mirrorsAt);
    pieces = Stream.<List<Piece>>generate(ArrayList::new).limit(count).toList();
    ByteBuffer table = read(contents.blocksAt, contents.pieces * Piece.BYTES);
    while (table.hasRemaining()) {
      Piece piece =
          new Piece(
              table.getLong(), table.getInt(), table.getInt(), table.getInt(), table.getInt());
      pieces.get(piece.partition).add(piece);
    }
  }

  /** Ends a file with the table of its pieces, by rising sources, and the last page. */
  static void finish(
      CheckedFileWriter file, List<Piece> pieces, LongFunction<Contents> withBlocksAt) {
    int bytes = Math.toIntExact(Memory.align((long) pieces.size() * Piece.BYTES, Memory.PAGE));
    try (IntArray memory = new IntArray((bytes + Memory.PAGE) / Integer.BYTES)) {
      ByteBuffer out = Memory.buffer(memory.address(), bytes + Memory.PAGE);
      for (Piece piece : pieces) {
        out.putLong(piece.offset)
            .putInt(piece.bytes)
            .putInt(piece.partition)
            .putInt(piece.first)
            .putInt(piece.last);
      }
      Contents all = withBlocksAt.apply(file.append(memory.address(), bytes));
      out.position(bytes)
          .putInt(all.bound)
          .putInt(all.width)
          .putInt(all.blockBytes)
          .putInt(all.pieces);
      out.putLong(all.sources).putLong(all.membersAt).putLong(all.mirrorsAt).putLong(all.blocksAt);
      file.append(memory.address() + bytes, Memory.PAGE);
    }
    file.finish();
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

  /** Returns where among the members those of word number {@code index} of a bitmap are. */
  static int word(int count, int partition, int index) {
    return (index / WORDS_PER_GROUP * count + partition) * WORDS_PER_GROUP
        + index % WORDS_PER_GROUP;
  }

  /** Returns which of the 64 sources in word number {@code index} of a bitmap have mirrors. */
  long members(int partition, int index) {
    return Memory.getLong(members + (long) word(count, partition, index) * Long.BYTES);
  }

  /** Returns where, in the mirrors' memory, those of a source's group start. */
  long offset(int partition, int source) {
    return Memory.getLong(
            mirrors + ((long) partition * contents.groups() + source / GROUP) * Long.BYTES)
        * Double.BYTES;
  }

  /** Returns the size of the mirrors' memory. */
  long mirrorBytes() {
    return offset(count, 0);
  }

  /** Returns the space taken by mirrors beyond a vertex's first, and by the bits that find them. */
  long extraBytes() {
    return (mirrorBytes() / Double.BYTES - contents.sources) * (HEADER_BYTES + Double.BYTES)
        + (long) contents.groups() * count * GROUP / Byte.SIZE;
  }

  @Override
  public void close() {
    users.release();
  }

  /** Adds a user, who closes them too. */
  Partitions retain() {
    users.retain();
    return this;
  }

  private ByteBuffer read(long offset, int bytes) {
    return Memory.buffer(file.address(offset, bytes), bytes);
  }
}
