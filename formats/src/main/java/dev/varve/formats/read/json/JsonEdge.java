package dev.varve.formats.read.json;

import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import java.util.List;
import java.util.function.IntPredicate;

/** Finds the ends, the weight and the op among the members of one JSON value after another. */
final class JsonEdge {
  private final ReadOptions options;
  private final Notes notes;
  private final Weights weights;
  private final JsonOps ops;
  private final JsonSample sample;
  private List<String> names = List.of();
  private Columns columns = new Columns(0, 1, Columns.NONE);
  private int[] watched = {};
  private boolean ofEvents;

  /** Whether some row has had the member that the options name as the kind. */
  private boolean kindWasSeen;

  /** Whether the row is of one vertex, whose key is in the source's column. */
  private boolean ofVertex;

  /** Whether the columns were found in a removal, whose values say nothing of where times are. */
  private boolean fitsOnlyRemovals;

  /** Whether the row is inside an event that has a time of its own. */
  private boolean inTimedEvent;

  JsonEdge(ReadOptions options, JsonSample sample, Notes notes) {
    this.notes = notes;
    this.sample = sample;
    this.options = options;
    weights = Weights.of(options);
    ops = new JsonOps(options, sample);
  }

  /** Says whether the coming rows have their event's time to fall back on. */
  void inTimedEvent(boolean timed) {
    inTimedEvent = timed;
  }

  /** Objects may have their members in any order, so the columns are found anew if it changes. */
  void fit(JsonRow row, boolean mayLackWeight) {
    if (!row.names().isEmpty()
        && row.names().equals(names)
        && (!fitsOnlyRemovals || ops.removes(row, false))) {
      return;
    }
    List<String> found = List.copyOf(row.names());
    fitsOnlyRemovals = false;
    try {
      int op = ops.fit(row);
      boolean vertex = found.contains("vertex") && found.size() == (op == Columns.NONE ? 1 : 2);
      columns =
          vertex
              ? new Columns(found.indexOf("vertex"), found.indexOf("vertex"), Columns.NONE)
              : found.isEmpty() ? arrayColumns(row, op) : objectColumns(row, found, mayLackWeight);
      ofVertex = vertex;
    } catch (Fault fault) {
      names = List.of();
      throw Fault.ofRow(String.valueOf(fault.getMessage()));
    }
    names = found;
    ofEvents = Columns.areOfEvents(found);
    columns = ofEvents ? columns.inTableOfEvents(found, options) : columns;
    watched = ops.watched(row, columns);
  }

  boolean hasWeight() {
    return columns.weight() != Columns.NONE;
  }

  String describe(JsonRow row, long line) {
    leaveOutNumbers(row, line);
    return ofVertex ? "starting with a vertex" : columns.describe(names, row.width());
  }

  private void leaveOutNumbers(JsonRow row, long line) {
    IntPredicate isNumeric = i -> i != ops.column() && Weights.areNumbers(List.of(row.text(i)));
    columns.leaveOutNumbers(names, row.width(), isNumeric, options, notes, line);
  }

  /** Hands over a row that was {@linkplain #fit fitted} last. */
  void deliver(JsonRow row, EdgeSink sink) {
    for (int column : watched) {
      Operations.requireNoRemoval(
          names.isEmpty() ? Integer.toString(column + 1) : names.get(column), row.text(column));
    }
    boolean remove = ops.removes(row, sink.deletes());
    if (ofVertex) {
      row.key(EdgeSink.SOURCE, columns.source(), sink);
      sink.vertex(remove);
    } else {
      deliver(row, remove, sink);
    }
  }

  void deliver(JsonRow row, boolean remove, EdgeSink sink) {
    event(row, remove, sink);
    if (!remove && options.needsWeight()) {
      // Each row has members of its own.
      leaveOutNumbers(row, 0);
    }
    if (remove || !hasWeight()) {
      sink.edge(remove);
    } else if (ofEvents) {
      sink.addEvent(weight(row));
    } else {
      sink.add(weight(row));
    }
  }

  /** Sets the ends, the time and the kind of the coming event. */
  void event(JsonRow row, boolean remove, EdgeSink sink) {
    row.key(EdgeSink.SOURCE, columns.source(), sink);
    row.key(EdgeSink.TARGET, columns.target(), sink);
    if (hasTime(row, remove)) {
      String time = row.text(columns.time());
      int day = TimeColumn.dayOf(time, names);
      sink.times().read(day == Columns.NONE ? time : TimeReader.join(row.text(day), time), remove);
    }
    sink.kinds().set(kind(row));
  }

  /** Tells whether the row's time is its own, and not that of the event around it. */
  boolean hasTime(JsonRow row, boolean remove) {
    String time = row.text(columns.time());
    if (!inTimedEvent || columns.time() == Columns.NONE) {
      return columns.time() != Columns.NONE;
    }
    // Debezium puts the epoch in an old row that was not logged, and writes a DATE as its days.
    return !(remove && (time.isEmpty() || time.equals("0") || time.startsWith("1970-01-01")))
        && (options.times().column() != null
            || !(time.isEmpty() || TimeReader.isSmallNumber(time, options.times())));
  }

  String kind(JsonRow row) {
    return row.kind(columns.kind());
  }

  double weight(JsonRow row) {
    return weights.read(row.text(columns.weight()));
  }

  /** Returns the two ends as they are spelled, each empty if it is missing. */
  List<String> ends(JsonRow row) {
    return List.of(row.text(columns.source()), row.text(columns.target()));
  }

  private Columns objectColumns(JsonRow row, List<String> found, boolean mayLackWeight) {
    List<String> stated = options.columns();
    if (stated.isEmpty() && ColumnNames.usual(found) == null && ColumnNames.likely(found) == null) {
      throw Fault.ofRow("the object has no source or no target; --columns names other members");
    }
    boolean removal = mayLackWeight || ops.removes(row, false);
    fitsOnlyRemovals = removal && !mayLackWeight && TimeColumn.isWanted(options);
    boolean hasOtherTime = removal || inTimedEvent || !TimeColumn.isNeeded(options);
    String weight = options.weight();
    boolean lacksWeight = removal && weight != null && ColumnNames.indexOf(found, weight) < 0;
    String time = options.times().column();
    boolean lacksTime = removal && time != null && ColumnNames.indexOf(found, time) < 0;
    ReadOptions ofRow =
        lacksKind(found, removal) ? options.copy().times(options.times().withoutKind()) : options;
    return Columns.of(
        found,
        lacksTime
            ? Columns.NONE
            : TimeColumn.find(found, i -> List.of(row.text(i)), hasOtherTime, options, 0),
        lacksWeight
            ? ofRow.copy().columns(stated.stream().limit(2).toList()).weight("none")
            : ofRow,
        0);
  }

  /** An object may leave out its kind, but a name that no object has is a mistake. */
  private boolean lacksKind(List<String> found, boolean removal) {
    String kind = options.times().kind();
    if (kind == null || Numbers.natural(kind) >= 0) {
      return false;
    }
    boolean lacks = ColumnNames.indexOf(found, kind) < 0;
    kindWasSeen =
        kindWasSeen
            || !lacks
            || sample.rows().stream().anyMatch(row -> ColumnNames.indexOf(row.names(), kind) >= 0);
    return lacks && (removal || kindWasSeen);
  }

  private Columns arrayColumns(JsonRow row, int op) {
    int last = row.width() - 1;
    int time =
        TimeColumn.isWanted(options)
                && options.times().column() == null
                && last > 1
                && TimeReader.looksLikeTime(row.text(last))
            ? last
            : TimeColumn.find(List.of(), _ -> List.of(), options, 0);
    if (!options.columns().isEmpty()) {
      return Columns.stated(List.of(), options, 0).withTime(time);
    }
    return Columns.inOrder(op, time, row::isNumber, options, 0);
  }
}
