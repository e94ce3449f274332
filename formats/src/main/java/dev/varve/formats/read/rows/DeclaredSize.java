package dev.varve.formats.read.rows;

import static dev.varve.formats.read.rows.EdgeSink.SOURCE;

import dev.varve.core.Limits;
import dev.varve.formats.Printable;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Notes;

/** The numbers of vertices and entries that a file declares, and holding it to them. */
public final class DeclaredSize {
  /** A line of a few bytes may create this many vertices that no entry names. */
  public static final long MOST_ISOLATED = 1 << 24;

  private final long vertices;
  private final long entries;
  private final long line;
  private long seen;
  private long nextVertex = 1;

  public DeclaredSize(long vertices, long entries, long line) {
    this.vertices = vertices;
    this.entries = entries;
    this.line = line;
  }

  public static Fault cutShort(long seen, long declared, String what, long line) {
    return Fault.ofFile(
        "the file is cut short: it has %s of the %s %s that line %s declares"
            .formatted(seen, declared, what, line));
  }

  /** Returns a field that numbers one of {@code count} vertices from 1. */
  public static long index(Fields fields, int field, int end, long count) {
    long index = fields.natural(field);
    if (index >= 1 && index <= count) {
      return index;
    }
    throw Fault.ofRow(
        field >= fields.count()
            ? "the " + EdgeSink.name(end) + " is missing"
            : "the %s %s is not a number from 1 to the declared %s"
                .formatted(EdgeSink.name(end), Printable.quote(fields.text(field)), count));
  }

  public void countEntry() {
    if (++seen > entries) {
      throw Fault.ofFile(
          "the file has more than the %s entries that line %s declares".formatted(entries, line));
    }
  }

  public void requireAllEntries() {
    if (seen < entries) {
      throw cutShort(seen, entries, "entries", line);
    }
  }

  /** Adds the declared vertices as far as there is room, and tells whether some are left. */
  public boolean addVertices(EdgeSink sink, Notes notes) {
    if (sink.deletes()) {
      return false;
    }
    if (vertices > Math.min(Limits.MAX_VERTICES, 2 * entries + MOST_ISOLATED)) {
      notes.once("of the " + vertices + " vertices declared, only those with edges were created");
      return false;
    }
    for (; nextVertex <= vertices && sink.room() > 0; nextVertex++) {
      sink.keys().set(SOURCE, nextVertex);
      sink.vertex();
    }
    return nextVertex <= vertices;
  }

  @Override
  public String toString() {
    return vertices + " vertices and " + entries + " entries";
  }
}
