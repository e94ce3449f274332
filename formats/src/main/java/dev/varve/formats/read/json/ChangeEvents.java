package dev.varve.formats.read.json;

import dev.varve.core.internal.Times;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;

/**
 * Debezium's events, each of which has a table's row as it was before a change and as it is after.
 */
final class ChangeEvents {
  private static final String NEEDS_OLD_ROWS =
      "have the database log whole old rows (REPLICA IDENTITY FULL in PostgreSQL)";

  private static final List<String> ZEROS = List.of("0", "0");
  private static final Set<String> PLACEHOLDERS = Set.of("", "0", "0.0", "false");

  private final JsonEdge before;
  private final JsonEdge after;
  private final Notes notes;
  private final ReadOptions options;
  private final JsonSample sample;

  /** Whether the edge from 0 to 0 has been added, so that an old row may really be that. */
  private boolean hasZeroLoop;

  ChangeEvents(ReadOptions options, JsonSample sample, Notes notes) {
    before = new JsonEdge(options, sample, notes);
    after = new JsonEdge(options, sample, notes);
    this.options = options;
    this.sample = sample;
    this.notes = notes;
  }

  static boolean isEvent(JsonRow row) {
    return row.names().contains("op")
        && (row.child("before") != null
            || row.child("after") != null
            || (row.names().contains("after") && row.names().contains("before")));
  }

  /** Describes the table by its first event. */
  PartShape shape(JsonRow event, long line) {
    JsonRow row = event.child("after");
    if (row == null) {
      boolean weighted = options.weighted() == null && showsWeights(event);
      return new PartShape(Format.JSON_LINES, "change events", false, weighted, line);
    }
    after.inTimedEvent(hasTime(event));
    after.fit(row, false);
    return new PartShape(
        Format.JSON_LINES,
        "change events; " + after.describe(row, line),
        false,
        after.hasWeight(),
        line);
  }

  /** Goes by the first new row that is in sight, or else by the old row of a removal. */
  private boolean showsWeights(JsonRow removal) {
    JsonRow row =
        sample.rows().stream()
            .map(event -> event.child("after"))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(removal.child("before"));
    return options.findsWeight()
        ? row != null && ColumnNames.weight(row.names()) >= 0
        : options.weight() != null;
  }

  private static boolean hasTime(JsonRow event) {
    return event.isNumber(event.names().indexOf("ts_ms"));
  }

  void deliver(JsonRow event, EdgeSink sink) {
    String op = event.text(event.names().indexOf("op"));
    date(event, sink);
    if (op.equalsIgnoreCase("u") || op.equalsIgnoreCase("d")) {
      Operations.requireMirror("Debezium's op " + Printable.quote(op), options);
    }
    switch (op.toLowerCase(Locale.ROOT)) {
      case "c", "r", "i" -> add(row(event, "after", after), sink);
      case "d" -> before.deliver(oldRow(event), true, sink);
      case "u" -> update(event, sink);
      default ->
          throw Fault.ofRow("the event's op " + Printable.quote(op) + " is none of c, r, u and d");
    }
  }

  /** Sets the time of the change. A column of the row takes its place, if there is one. */
  private void date(JsonRow event, EdgeSink sink) {
    sink.dropRow();
    if (TimeColumn.isWanted(options) && hasTime(event)) {
      String millis = event.text(event.names().indexOf("ts_ms"));
      sink.times().set(Math.round(Numbers.decimal(millis)) * 1000);
    }
  }

  private void update(JsonRow event, EdgeSink sink) {
    JsonRow row = row(event, "after", after);
    if (event.child("before") == null) {
      notes.once(
          "an update has no old row, so an edge that it moved would stay; " + NEEDS_OLD_ROWS);
    } else {
      replace(event, oldRow(event), row, sink);
      date(event, sink);
    }
    add(row, sink);
  }

  /**
   * Removes an old row that has other ends or another kind, once the new one is known to be good.
   */
  private void replace(JsonRow event, JsonRow old, JsonRow row, EdgeSink sink) {
    boolean moves =
        !before.ends(old).equals(after.ends(row))
            || !(before.kind(old).isEmpty() || before.kind(old).equals(after.kind(row)));
    after.event(row, false, sink);
    if (after.hasWeight()) {
      sink.requireWeight(after.weight(row));
    }
    sink.watchForLeap();
    long time = sink.times().own();
    date(event, sink);
    before.event(old, true, sink);
    if (moves) {
      sink.removeBeforeRow();
    } else if (before.hasTime(old, true) && time != Times.NONE && time < sink.times().own()) {
      throw Fault.ofRow(
          "the update moves a row back in time, where its old event would still be the latest; leave the column of times out of the feed, so that each change has its own time");
    }
  }

  private void add(JsonRow row, EdgeSink sink) {
    after.deliver(row, false, sink);
    hasZeroLoop |= after.ends(row).equals(ZEROS);
  }

  private JsonRow oldRow(JsonRow event) {
    try {
      JsonRow row = row(event, "before", before);
      if (!before.ends(row).contains("") && !hasOnlyItsKey(row)) {
        return row;
      }
    } catch (Fault lacksEnds) {
      // It has just the table's own key.
    }
    throw Fault.ofRow("the event does not say which edge the row was; " + NEEDS_OLD_ROWS);
  }

  /** Where only the table's key is logged, Debezium puts zeros in columns that cannot be null. */
  private boolean hasOnlyItsKey(JsonRow old) {
    if (hasZeroLoop || !before.ends(old).equals(ZEROS)) {
      return false;
    }
    long filled = old.texts().stream().filter(text -> !PLACEHOLDERS.contains(text)).count();
    if (filled > 1) {
      notes.once(
          "warning: an old row has 0 for both ends, and if those are placeholders its edge stays; "
              + NEEDS_OLD_ROWS);
    }
    return filled == 1;
  }

  private JsonRow row(JsonRow event, String member, JsonEdge edge) {
    JsonRow row = event.child(member);
    if (row == null) {
      throw Fault.ofRow("the event has no " + member);
    }
    edge.inTimedEvent(hasTime(event));
    edge.fit(row, edge == before);
    return row;
  }
}
