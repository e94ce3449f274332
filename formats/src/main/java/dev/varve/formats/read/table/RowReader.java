package dev.varve.formats.read.table;

import static dev.varve.formats.read.columns.ColumnRoles.NONE;
import static dev.varve.formats.read.columns.Role.CHANGE_TIME;
import static dev.varve.formats.read.columns.Role.DAY;
import static dev.varve.formats.read.columns.Role.DIRECTION;
import static dev.varve.formats.read.columns.Role.KIND;
import static dev.varve.formats.read.columns.Role.OP;
import static dev.varve.formats.read.columns.Role.SOURCE;
import static dev.varve.formats.read.columns.Role.TARGET;
import static dev.varve.formats.read.columns.Role.TIME;
import static dev.varve.formats.read.columns.Role.VERSION;
import static dev.varve.formats.read.columns.Role.WEIGHT;

import dev.varve.core.Combine;
import dev.varve.core.internal.Times;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.ColumnRules;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.columns.Sample;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.plain.PlainRule;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what a row of a table means, whatever its format. */
public final class RowReader {
  private static final Pattern MIDNIGHT = Pattern.compile("[T ]00:00(:00)?Z?$");

  private final Sample sample;
  private final ReadOptions options;
  private final ColumnRoles columns;
  private final Weights weights;
  private final Operations operations;
  private final @Nullable ChangeFeed feed;
  private final boolean ofEvents;
  private final boolean undoesFormulas;

  /** Whether an edge may go without a weight, and then weighs 1. */
  private final boolean weightIsOptional;

  private boolean begun;

  /** Decides the columns. {@code delimiter} is that of a table of text, or else 0. */
  public RowReader(Sample sample, char delimiter, ReadOptions options) {
    this.sample = sample;
    this.options = options;
    columns = ColumnRules.decide(sample, options);
    weights = Weights.of(options, sample.values(columns.of(WEIGHT)), delimiter == ';');
    operations =
        new Operations(sample.name(columns.of(OP)), sample.values(columns.of(OP)), options);
    feed = ChangeFeed.isIn(sample, columns) ? new ChangeFeed(sample, columns, options) : null;
    ofEvents = ColumnRules.areOfEvents(sample.names());
    undoesFormulas = !options.verbatim() && (delimiter == ',' || delimiter == ';');
    weightIsOptional = delimiter == 0;
  }

  public ColumnRoles columns() {
    return columns;
  }

  public Sample sample() {
    return sample;
  }

  /** Returns what was understood, with the details of the format in front. */
  public PartShape shape(Format format, String details) {
    boolean undirected =
        sample.values(columns.of(DIRECTION)).stream().limit(1).anyMatch(RowReader::isUndirected);
    return sample.rows().isEmpty() && sample.names().isEmpty()
        ? PartShape.silent(format, "no rows")
        : new PartShape(
            format,
            details
                + columns.describe(sample)
                + (weights.hasDecimalComma() ? "; decimal commas" : ""),
            undirected,
            columns.has(WEIGHT),
            sample.line());
  }

  /** Returns how the fast path reads these columns just now, unless it cannot. */
  public Optional<PlainRule> plainRule(EdgeSink sink) {
    begin(sink);
    boolean lacksTime =
        options.keepsTime()
            && !columns.has(TIME)
            && (options.usualTime() == null || columns.has(CHANGE_TIME));
    return lacksTime || feed != null || columns.has(DAY) || columns.has(DIRECTION)
        ? Optional.empty()
        : Optional.of(
            new PlainRule(
                columns,
                weights,
                ofEvents && options.combine() == Combine.COUNT,
                hashesUnstored(sink)
                    && (options.combine() == Combine.COUNT
                        || !IntStream.range(0, sample.width()).allMatch(columns::uses)),
                options,
                sink));
  }

  public void read(Row row, EdgeSink sink) {
    begin(sink);
    Fields cells = row.cells();
    boolean removes = removes(cells, sink);
    if (!columns.has(TARGET)) {
      sink.keys().readVertex(cells, columns.of(SOURCE), false);
      sink.vertex(removes);
      return;
    } else if (feed != null) {
      feed.check(row, removes);
    }
    if (columns.has(VERSION)) {
      sink.requireOrder(CommitOrder.order(row));
    }
    if (columns.has(DIRECTION)) {
      readDirection(cells.text(columns.of(DIRECTION)), sink);
    }
    if (row.before() != null) {
      replace(row.before(), cells, sink);
    }
    readEvent(cells, removes, sink);
    int weight = weightOf(cells);
    if (removes || weight == NONE) {
      sink.edge(removes);
    } else if (ofEvents) {
      sink.addEvent(weights.read(cells, weight));
    } else {
      sink.add(weights.read(cells, weight));
    }
    if (hashesUnstored(sink)) {
      sink.unstored(Hashes.unstored(cells, columns, options.combine()));
    }
  }

  private boolean hashesUnstored(EdgeSink sink) {
    return sink.wantsUnstored() && sample.style() != Sample.Style.COLUMNS;
  }

  /** Lets the first rows settle what they can. */
  private void begin(EdgeSink sink) {
    if (!begun) {
      begun = true;
      sink.times().reader().expect(sample.values(columns.of(TIME)));
      sink.keys().expect(sample.rows(), columns.of(SOURCE), columns.of(TARGET));
    }
  }

  private boolean removes(Fields cells, EdgeSink sink) {
    if (cells.sign() != 0) {
      return cells.sign() == '-';
    }
    int op = columns.of(OP);
    return (op == NONE || (weightIsOptional && cells.isNull(op)))
        ? sink.deletes()
        : operations.removes(cells.text(op));
  }

  private void readDirection(String type, EdgeSink sink) {
    if (!isUndirected(type) && !type.isEmpty() && !type.equalsIgnoreCase("directed")) {
      throw Fault.ofRow("the type " + Printable.quote(type) + " is not Directed or Undirected");
    }
    sink.rowDeclares(
        isUndirected(type.isEmpty() ? sample.values(columns.of(DIRECTION)).getFirst() : type));
  }

  private static boolean isUndirected(String type) {
    return type.equalsIgnoreCase("undirected") || type.equalsIgnoreCase("mutual");
  }

  /** Without a header, a row may have a weight although the first ones had none. */
  private int weightOf(Fields cells) {
    int weight = columns.of(WEIGHT);
    if (weight == NONE) {
      return sample.names().isEmpty()
              && options.findsWeight()
              && sample.width() == 2
              && cells.count() == 3
              && Weights.isNumber(cells.text(2))
          ? 2
          : NONE;
    }
    return weightIsOptional && options.findsWeight() && cells.mark(weight) == Fields.ABSENT
        ? NONE
        : weight;
  }

  /** Sets the ends, the time and the kind of the coming event. */
  private void readEvent(Fields cells, boolean removes, EdgeSink sink) {
    sink.keys().read(EdgeSink.SOURCE, cells, columns.of(SOURCE), undoesFormulas);
    sink.keys().read(EdgeSink.TARGET, cells, columns.of(TARGET), undoesFormulas);
    sink.kinds().read(cells, columns.of(KIND), undoesFormulas);
    if (!options.readsTimes()) {
      return;
    }
    int column = columns.of(TIME);
    long plain =
        columns.has(CHANGE_TIME) || columns.has(DAY) || cells.isNull(column)
            ? Times.NONE
            : sink.times().reader().plain(cells.bytes(), cells.from(column), cells.to(column));
    if (plain != Times.NONE) {
      sink.times().set(plain);
    } else if (hasOwnTime(cells, removes)) {
      String time = cells.text(timeOf(cells, removes));
      sink.times()
          .read(
              columns.has(DAY)
                  ? MIDNIGHT.matcher(cells.text(columns.of(DAY))).replaceFirst("") + " " + time
                  : time,
              removes);
    } else if (cells.natural(columns.of(CHANGE_TIME)) >= 0) {
      sink.times().set(TimeUnit.MILLISECONDS.toMicros(cells.natural(columns.of(CHANGE_TIME))));
    }
  }

  /** Debezium puts the epoch in an old row that was not logged. */
  private boolean hasOwnTime(Fields cells, boolean removes) {
    String time = cells.text(columns.of(TIME));
    return columns.has(TIME)
        && (cells.isNull(columns.of(CHANGE_TIME))
            || !(time.isEmpty()
                || (removes && (time.equals("0") || time.startsWith("1970-01-01")))));
  }

  /** Without a header, a removal may end in its time where other rows have a weight before that. */
  private int timeOf(Fields cells, boolean removes) {
    int time = columns.of(TIME);
    String last =
        removes
                && sample.names().isEmpty()
                && cells.count() == time
                && columns.of(WEIGHT) == time - 1
            ? cells.text(time - 1)
            : "";
    return TimeReader.isEpoch(last) || TimeReader.isDate(last, options.times()) ? time - 1 : time;
  }

  /**
   * Removes an old row that has other ends or another kind, once the new one is known to be good.
   */
  private void replace(Fields old, Fields cells, EdgeSink sink) {
    readEvent(cells, false, sink);
    if (weightOf(cells) != NONE) {
      sink.requireWeight(weights.read(cells, weightOf(cells)));
    }
    sink.watchForLeap();
    long time = sink.times().own();
    sink.dropRow();
    readEvent(old, true, sink);
    if (Stream.of(SOURCE, TARGET, KIND)
        .map(columns::of)
        .anyMatch(i -> !old.text(i).isEmpty() && !old.text(i).equals(cells.text(i)))) {
      sink.removeBeforeRow();
    } else if (hasOwnTime(old, true) && time != Times.NONE && time < sink.times().own()) {
      throw Fault.ofRow(
          "the update moves a row back in time, where its old event would still be the latest;"
              + " leave the column of times out of the feed, so that each change has its own time");
    }
    sink.dropRow();
  }
}
