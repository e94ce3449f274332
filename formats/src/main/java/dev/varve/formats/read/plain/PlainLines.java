package dev.varve.formats.read.plain;

import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.table.RowReader;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Utf8;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The fast path for rows that are lines: it takes all that the buffer has, a slice for each thread.
 */
public final class PlainLines {
  /** Fewer bytes are not worth a block, and fewer than a slice's not a thread. */
  private static final int LEAST_BYTES = 1 << 10;

  private static final int LEAST_SLICE_BYTES = 64 << 10;

  /** A slice, and the block that it becomes, stay in the second cache or near it. */
  private static final int SLICE_BYTES = 512 << 10;

  /** Splits lines for one thread. */
  public interface Parser {
    /**
     * Splits the line that starts at a place, and returns where it ends; or -1 if it is not plain.
     */
    int split(byte[] text, int from, int limit);

    /** Returns the cells of the line that was split last. */
    Fields cells();
  }

  private final Lines lines;
  private final int threads;
  private final Supplier<Parser> parsers;
  private final RowBlocks blocks = new RowBlocks();
  private long filled = -1;
  private boolean started;
  private long rows;

  public PlainLines(Lines lines, int threads, Supplier<Parser> parsers) {
    this.lines = lines;
    this.threads = threads;
    this.parsers = parsers;
    lines.bufferUpTo(threads * SLICE_BYTES);
  }

  /** Returns how many rows have gone this way. */
  public long rows() {
    return rows;
  }

  public void read(RowReader reader, EdgeSink sink) {
    if (!sink.takesBulk()) {
      return;
    } else if (filled != lines.fills()) {
      filled = lines.fills();
      Optional<PlainRule> rule =
          lines.limit() - lines.position() < LEAST_BYTES
              ? Optional.empty()
              : reader.plainRule(sink);
      byte[] text = lines.buffer();
      rule.ifPresent(
          known -> blocks.start(cuts(), known, (from, to, block) -> fill(text, from, to, block)));
      started = rule.isPresent();
    }
    if (started) {
      blocks.take(lines.position(), sink, this::pass);
    }
  }

  private void pass(int count, int position) {
    lines.skip(count, position);
    rows += count;
  }

  /** Each slice starts where a line does. */
  private int[] cuts() {
    int bytes = lines.limit() - lines.position();
    int slices = Math.clamp(bytes / LEAST_SLICE_BYTES, 1, threads);
    int[] cuts = new int[slices + 1];
    for (int i = 0; i <= slices; i++) {
      int cut = lines.position() + (int) ((long) bytes * i / slices);
      while (cut > lines.position() && lines.buffer()[cut - 1] != '\n') {
        cut--;
      }
      cuts[i] = cut;
    }
    return cuts;
  }

  private void fill(byte[] text, int from, int to, RowBlock block) {
    Parser parser = parsers.get();
    boolean valid = Utf8.isValid(text, from, to);
    for (int at = from; at < to; ) {
      at = offer(parser, text, at, to, valid, block);
    }
  }

  /** Returns where the next line starts. */
  private static int offer(
      Parser parser, byte[] text, int at, int to, boolean valid, RowBlock block) {
    int plainEnd = parser.split(text, at, to);
    int end = plainEnd >= 0 ? plainEnd : Lines.lineEnd(text, at, to);
    int next = end + (text[end] == '\r' && text[end + 1] == '\n' ? 2 : 1);
    if (plainEnd > at
        && (valid || Utf8.isValid(text, at, end))
        && !Utf8.startsWithMark(text, at, end)) {
      block.offer(parser.cells(), at, next);
    }
    return next;
  }
}
