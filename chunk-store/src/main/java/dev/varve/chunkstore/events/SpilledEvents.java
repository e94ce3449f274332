package dev.varve.chunkstore.events;

import dev.varve.chunkstore.SortedVertices;
import dev.varve.core.Direction;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Memory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * The events of a spill: a table in the order of time, and for each direction an index that lists
 * the rows of each vertex. So a range of time is one stretch of the table, and a vertex's events in
 * it are one stretch of its list.
 *
 * <pre>
 * index   | the vertices that have events, sorted | where each one's entries end | the entries |
 * entry   0 row   4 the vertex at the event's other end
 * </pre>
 */
public final class SpilledEvents implements EventSource {
  public static final int ENTRY_BYTES = 8;

  /** Of a longer list, most is not read. */
  private static final int MOST_WARMED = 24;

  /** An undirected index has two entries for each row, and counts them in an int. */
  public static final int MOST_ROWS = (1 << 30) - 1;

  /** Where the three parts of an index are in the run's index file. */
  public record Index(int vertices, long verticesAt, long endsAt, long entriesAt) {}

  /**
   * What the run's table of contents says of the events.
   *
   * @param first the earliest time, and {@code last} the latest; {@link Times#NONE} if there is no
   *     row
   * @param lone how many vertices were added by themselves
   */
  public record Header(
      EventFormat format,
      int rows,
      long first,
      long last,
      long firstRemoval,
      long lastRemoval,
      long rowsAt,
      int lone,
      long loneAt,
      List<Index> indexes) {
    public void write(ByteBuffer out) {
      out.putInt(format.code()).putInt(rows).putLong(first).putLong(last);
      out.putLong(firstRemoval).putLong(lastRemoval).putLong(rowsAt);
      out.putInt(lone).putLong(loneAt).putInt(indexes.size());
      for (Index index : indexes) {
        out.putInt(index.vertices)
            .putLong(index.verticesAt)
            .putLong(index.endsAt)
            .putLong(index.entriesAt);
      }
    }

    public static Header read(ByteBuffer in) {
      return new Header(
          EventFormat.of(in.getInt()),
          in.getInt(),
          in.getLong(),
          in.getLong(),
          in.getLong(),
          in.getLong(),
          in.getLong(),
          in.getInt(),
          in.getLong(),
          IntStream.range(0, in.getInt())
              .mapToObj(_ -> new Index(in.getInt(), in.getLong(), in.getLong(), in.getLong()))
              .toList());
    }
  }

  private final Header header;
  private final CheckedFile file;
  private final List<Side> sides;

  public SpilledEvents(Header header, CheckedFile file) {
    this.header = header;
    this.file = file;
    sides = header.indexes.stream().map(Side::new).toList();
  }

  public Header header() {
    return header;
  }

  public static long entry(int row, int neighbor) {
    return (long) neighbor << Integer.SIZE | row;
  }

  static int row(long entries, int place) {
    return Memory.getInt(entries + (long) place * ENTRY_BYTES);
  }

  static int neighbor(long entries, int place) {
    return Memory.getInt(entries + (long) place * ENTRY_BYTES + Integer.BYTES);
  }

  @Override
  public EventRows between(long from, long to) {
    int first = firstRow(from);
    return EventRows.inFile(
        header.format, Math.max(0, firstRow(to) - first), file, offset(first), 0);
  }

  @Override
  public EventRows of(Direction direction, int id, long from, long to) {
    Side side = side(direction);
    int place = from > header.last || to <= header.first ? -1 : side.vertices.place(id);
    if (place < 0) {
      return EventRows.NONE;
    }
    IntToLongFunction times = entry -> time(row(side.entries(entry, 1), 0));
    int start = search(side.end(place - 1), side.end(place), times, from);
    int size = search(start, side.end(place), times, to) - start;
    return EventRows.inFile(header.format, size, file, header.rowsAt, side.entries(start, size));
  }

  @Override
  public int warm(Direction direction, int[] ids, long[] before) {
    Side side = side(direction);
    int[] starts = new int[ids.length];
    int[] ends = new int[ids.length];
    for (int i = 0; i < ids.length; i++) {
      starts[i] = ids[i] < 0 || before[i] <= header.first ? -1 : side.vertices.place(ids[i]);
    }
    for (int i = 0; i < ids.length; i++) {
      ends[i] = side.end(starts[i]);
      starts[i] = side.end(starts[i] - 1);
    }
    int[] rows = new int[ids.length * MOST_WARMED];
    int count = 0;
    for (int i = 0; i < ids.length; i++) {
      int size = ends[i] - starts[i] > MOST_WARMED ? 0 : ends[i] - starts[i];
      long entries = side.entries(starts[i], size);
      for (int place = 0; place < size; place++) {
        rows[count++] = row(entries, place);
      }
    }
    int sum = 0;
    for (int i = 0; i < count; i++) {
      long event = file.uncheckedAddress(offset(Math.clamp(rows[i], 0, header.rows - 1)));
      sum += Memory.getByte(event) + Memory.getByte(event + header.format.bytes() - 1);
    }
    return sum;
  }

  @Override
  public void forEachNeighbor(
      Direction direction, int id, long from, long to, IntConsumer visitor) {
    try (EventRows rows = of(direction, id, from, to)) {
      for (int place = 0; place < rows.size; place++) {
        visitor.accept(rows.neighbor(place, id));
      }
    }
  }

  @Override
  public int count(Direction direction, int id, int enough) {
    Side side = side(direction);
    int place = side.vertices.place(id);
    return place < 0 ? 0 : side.end(place) - side.end(place - 1);
  }

  @Override
  public int count(long from, long to) {
    return Math.max(0, firstRow(to) - firstRow(from));
  }

  @Override
  public void count(long start, long step, long[] counts) {
    Arrays.setAll(counts, i -> counts[i] + count(start + i * step, start + (i + 1) * step));
  }

  @Override
  public long firstTime(long from, long to) {
    return count(from, to) == 0 ? Long.MAX_VALUE : time(firstRow(from));
  }

  @Override
  public boolean mayRemove(long from, long to) {
    return header.lastRemoval >= from && header.firstRemoval < to;
  }

  @Override
  public void forEachLone(IntConsumer visitor) {
    for (int i = 0; i < header.lone; i++) {
      visitor.accept(intAt(header.loneAt, i));
    }
  }

  /** Reports a table that is not sorted, or an index that does not list exactly its rows. */
  public void verify() {
    long loops = 0;
    try (EventRows rows = between(Long.MIN_VALUE, Long.MAX_VALUE)) {
      for (int row = 0; row < rows.size; row++) {
        long event = rows.event(row);
        require(
            EventFormat.time(event) >= (row == 0 ? header.first : time(row - 1)),
            "its events are not in order");
        loops += EventFormat.source(event) == EventFormat.target(event) ? 1 : 0;
      }
    }
    for (Side side : sides) {
      long entries = sides.size() == 1 ? 2L * header.rows - loops : header.rows;
      require(side.end(side.index.vertices - 1) == entries, "an index lacks some events");
      for (int place = 0; place < side.index.vertices; place++) {
        require(
            place == 0 || side.vertex(place) > side.vertex(place - 1), "an index is not sorted");
        verify(side, place);
      }
      file.evict();
    }
  }

  private void verify(Side side, int place) {
    int size = side.end(place) - side.end(place - 1);
    long entries = side.entries(side.end(place - 1), size);
    int id = side.vertex(place);
    for (int i = 0; i < size; i++) {
      int row = row(entries, i);
      require(
          row < header.rows && row > (i == 0 ? -1 : row(entries, i - 1)),
          "a vertex's events are not in order");
      long event = file.address(offset(row), header.format.bytes());
      boolean from =
          EventFormat.source(event) == id && EventFormat.target(event) == neighbor(entries, i);
      boolean to =
          EventFormat.target(event) == id && EventFormat.source(event) == neighbor(entries, i);
      require(
          (from && side == sides.getFirst()) || (to && side == sides.getLast()),
          "an index names another vertex's event");
    }
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw file.damage(header.rowsAt, otherwise);
    }
  }

  private Side side(Direction direction) {
    return direction == Direction.OUT ? sides.getFirst() : sides.getLast();
  }

  private int firstRow(long time) {
    return search(0, header.rows, this::time, time);
  }

  /** Returns the first of some places whose time is not before one. */
  private int search(int from, int to, IntToLongFunction times, long time) {
    return time <= header.first
        ? from
        : time > header.last ? to : SortedVertices.firstNotBelow(from, to, times, time);
  }

  private long time(int row) {
    return EventFormat.time(file.address(offset(row), header.format.bytes()));
  }

  private long offset(int row) {
    return header.rowsAt + (long) row * header.format.bytes();
  }

  private int intAt(long table, int place) {
    return Memory.getInt(file.address(table + (long) place * Integer.BYTES, Integer.BYTES));
  }

  /** The index of one direction. */
  private final class Side {
    private final Index index;
    private final SortedVertices vertices;

    Side(Index index) {
      this.index = index;
      vertices = new SortedVertices(index.vertices, this::vertex);
    }

    int vertex(int place) {
      return intAt(index.verticesAt, place);
    }

    int end(int place) {
      return place < 0 ? 0 : intAt(index.endsAt, place);
    }

    long entries(int first, int count) {
      return file.address(index.entriesAt + (long) first * ENTRY_BYTES, (long) count * ENTRY_BYTES);
    }
  }
}
