package dev.varve.formats.read.json;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import java.util.Locale;

/**
 * Debezium's events, each of which has a table's row as it was before a change and as it is after.
 */
final class ChangeEvents {
  private static final String NEEDS_OLD_ROWS =
      "have the database log whole old rows (REPLICA IDENTITY FULL in PostgreSQL)";

  private final JsonEdge before;
  private final JsonEdge after;
  private final Notes notes;
  private final boolean wantsTime;

  ChangeEvents(ReadOptions options, Notes notes) {
    before = new JsonEdge(options);
    after = new JsonEdge(options);
    this.notes = notes;
    wantsTime = TimeColumn.isWanted(options);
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
      return new PartShape(Format.JSON_LINES, "change events", false, false, line);
    }
    after.fit(row, false);
    return new PartShape(
        Format.JSON_LINES,
        "change events; " + after.describe(row, notes),
        false,
        after.hasWeight(),
        line);
  }

  void deliver(JsonRow event, EdgeSink sink) {
    String op = event.text(event.names().indexOf("op"));
    int changedAt = event.names().indexOf("ts_ms");
    if (wantsTime && event.isNumber(changedAt)) {
      // A column of the row takes its place, if there is one.
      sink.times().set(Math.round(Numbers.decimal(event.text(changedAt))) * 1000);
    }
    switch (op.toLowerCase(Locale.ROOT)) {
      case "c", "r", "i" -> after.deliver(row(event, "after", after), false, sink);
      case "d" -> before.deliver(oldRow(event), true, sink);
      case "u" -> update(event, sink);
      default ->
          throw Fault.ofRow("the event's op " + Printable.quote(op) + " is none of c, r, u and d");
    }
  }

  /** An update that moves an edge is taken whole or not at all. */
  private void update(JsonRow event, EdgeSink sink) {
    JsonRow row = row(event, "after", after);
    if (event.child("before") == null) {
      notes.once(
          "an update has no old row, so an edge that it moved would stay; " + NEEDS_OLD_ROWS);
    } else if (!before.ends(oldRow(event)).equals(after.ends(row))) {
      after.keys(row, sink);
      if (after.hasWeight()) {
        sink.requireWeight(after.weight(row));
      }
      before.keys(oldRow(event), sink);
      sink.removeBeforeRow();
    }
    after.deliver(row, false, sink);
  }

  private JsonRow oldRow(JsonRow event) {
    try {
      JsonRow row = row(event, "before", before);
      if (!before.ends(row).contains("")) {
        return row;
      }
    } catch (Fault lacksEnds) {
      // It has just the table's own key.
    }
    throw Fault.ofRow("the event does not say which edge the row was; " + NEEDS_OLD_ROWS);
  }

  private JsonRow row(JsonRow event, String member, JsonEdge edge) {
    JsonRow row = event.child(member);
    if (row == null) {
      throw Fault.ofRow("the event has no " + member);
    }
    edge.fit(row, edge == before);
    return row;
  }
}
