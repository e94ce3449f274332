package dev.varve.pmemstore;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Packs lists into lines for one thread, during its visit to one shard after another. A full buffer
 * is exactly a line; shorter lists share lines, and are split where one ends.
 */
public final class LineWriter implements AutoCloseable {
  private static final int STAGED_LINES = 512;

  /** Most lists are one piece, so the loop that copies them is predictable. */
  private static final int PIECE = 32;

  private final Block staging;
  private final int width;
  private @Nullable Generation generation;
  private int shard;
  private int lines;
  private int used = Line.HEADER_BYTES;

  public LineWriter(boolean weighted, Node node) {
    width = Records.width(weighted);
    staging = node.allocate(STAGED_LINES * Line.BYTES + PIECE);
  }

  /** Starts a visit. */
  public void begin(Generation generation, int shard) {
    this.generation = generation;
    this.shard = shard;
  }

  /** Adds {@code words} of records to the list of a vertex. It reads up to 32 bytes past them. */
  public void add(int local, long address, int words) {
    for (int done = 0; done < words; ) {
      int room = (Line.BYTES - used - Line.FRAGMENT_HEADER_BYTES) / Integer.BYTES;
      int piece = words - done <= room ? words - done : room / width * width;
      if (piece > 0) {
        long fragment = line() + used;
        Line.startFragment(fragment, local, piece);
        copy(address + (long) done * Integer.BYTES, Line.records(fragment), piece);
        used += Line.FRAGMENT_HEADER_BYTES + piece * Integer.BYTES;
        done += piece;
      }
      if (done < words || used == Line.BYTES) {
        endLine();
      }
    }
  }

  /** Ends the visit: all its lines are written, and have left the processor. */
  public void end() {
    if (used > Line.HEADER_BYTES) {
      endLine();
    }
    writeLines();
  }

  @Override
  public void close() {
    staging.close();
  }

  private static void copy(long from, long to, int words) {
    long bytes = (long) words * Integer.BYTES;
    long done = 0;
    do {
      Memory.putLong(to + done, Memory.getLong(from + done));
      Memory.putLong(to + done + 8, Memory.getLong(from + done + 8));
      Memory.putLong(to + done + 16, Memory.getLong(from + done + 16));
      Memory.putLong(to + done + 24, Memory.getLong(from + done + 24));
    } while ((done += PIECE) < bytes);
  }

  private void endLine() {
    for (int at = used; at < Line.BYTES; at += Integer.BYTES) {
      Memory.putInt(line() + at, 0);
    }
    Line.describe(line(), shard, used);
    used = Line.HEADER_BYTES;
    if (++lines == STAGED_LINES) {
      writeLines();
    }
  }

  private void writeLines() {
    if (lines > 0) {
      Objects.requireNonNull(generation).append(shard, staging.address(), lines);
      lines = 0;
    }
  }

  private long line() {
    return staging.address() + (long) lines * Line.BYTES;
  }
}
