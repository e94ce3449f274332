package dev.varve.formats.read.options;

import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.formats.Printable;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known before reading. Whatever is left unset is found from the input. Readers never
 * change their options, so once set up they may be shared between threads.
 */
public final class ReadOptions implements Cloneable {
  /** What becomes of an undirected edge in a directed store. */
  public enum UndirectedEdges {
    /** It is refused. */
    REFUSE,
    /** It becomes two edges, one each way. */
    BOTH_WAYS,
    /** It points from its first vertex to its second. */
    AS_WRITTEN
  }

  private static final String NO_WEIGHT = "none";

  private @Nullable Format format;
  private List<String> columns = List.of();
  private @Nullable String weight;
  private @Nullable Boolean header;
  private @Nullable Character delimiter;
  private @Nullable Character decimalMark;
  private @Nullable String comments;
  private @Nullable Charset encoding;
  private @Nullable Boolean directed;
  private @Nullable Boolean weighted;
  private UndirectedEdges undirectedEdges = UndirectedEdges.REFUSE;
  private boolean delete;
  private boolean skipBadRows;
  private boolean verbatim;
  private boolean isMessage;
  private @Nullable String op;
  private @Nullable String sheet;
  private @Nullable Boolean bipartite;
  private boolean storeIsBipartite;
  private boolean endsMayChange = true;
  private boolean judgesLeaps = true;
  private boolean takesAnyTime;
  private int threads = Runtime.getRuntime().availableProcessors();
  private boolean textKeys;
  private @Nullable Steps steps;
  private long clock = Times.NONE;
  private Combine combine = Combine.LAST;
  private TimeOptions times = TimeOptions.NONE;
  private @Nullable Supplier<Instant> usualTime;

  /** Creates options that leave everything to be found. */
  public ReadOptions() {}

  /** Sets the format. Compression and archives are still found by content. */
  public ReadOptions format(@Nullable Format format) {
    this.format = format;
    return this;
  }

  /** Picks source, target and perhaps weight, each by its name or its position from 1. */
  public ReadOptions columns(List<String> columns) {
    if (columns.size() == 1 || columns.size() > 3 || columns.stream().anyMatch(String::isBlank)) {
      throw new BadInputException("--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
    }
    this.columns = columns.stream().map(String::strip).toList();
    return weight(weight);
  }

  /** The same, from a list such as {@code from,to}. */
  public ReadOptions columns(@Nullable String list) {
    return columns(list == null ? List.of() : List.of(list.split(",", -1)));
  }

  /** Picks the weight by its name or its position from 1, whichever the ends are; or "none". */
  public ReadOptions weight(@Nullable String column) {
    if (column != null && column.isBlank()) {
      throw new BadInputException("--weight takes a column's name or position, or 'none'");
    } else if (column != null && columns.size() == 3) {
      throw new BadInputException("--weight and --columns both name the weight; give it once");
    }
    weight = column == null ? null : column.strip();
    return this;
  }

  /** Says whether the first row is a header. */
  public ReadOptions header(@Nullable Boolean header) {
    this.header = header;
    return this;
  }

  /** Sets the separator of fields: a mark, "tab", or "space" for any run of spaces and tabs. */
  public ReadOptions delimiter(@Nullable String name) {
    delimiter =
        switch (name) {
          case null -> null;
          case "tab", "\\t", "\t" -> '\t';
          case "space", " " -> ' ';
          default -> {
            if (!name.matches("[\\p{Punct}&&[^\"]]|[\\x01-\\x1f&&[^\\r\\n]]")) {
              throw new BadInputException(
                  "a delimiter is 'tab', 'space' or one ASCII punctuation mark, not "
                      + Printable.quote(name));
            }
            yield name.charAt(0);
          }
        };
    return this;
  }

  /** Says what marks the decimals of weights: "point" or "comma". */
  public ReadOptions decimal(@Nullable String name) {
    decimalMark =
        switch (name) {
          case null -> null;
          case "point" -> '.';
          case "comma" -> ',';
          default ->
              throw new BadInputException(
                  "decimals are marked by 'point' or 'comma', not " + Printable.quote(name));
        };
    return this;
  }

  /** Makes exactly the lines that start with one of these characters comments, or "none". */
  public ReadOptions comments(@Nullable String comments) {
    this.comments = "none".equals(comments) ? "" : comments;
    return this;
  }

  /** Sets the encoding of text that has no byte-order mark. */
  public ReadOptions encoding(@Nullable Charset encoding) {
    this.encoding = encoding;
    return this;
  }

  /** Says whether the store is directed. Unset, the first file decides. */
  public ReadOptions directed(@Nullable Boolean directed) {
    this.directed = directed;
    return this;
  }

  /** Says whether the store is weighted. Unset, the first file decides. */
  public ReadOptions weighted(@Nullable Boolean weighted) {
    this.weighted = weighted;
    return this;
  }

  /** Lets a directed store take undirected edges, in one of two ways. Otherwise it refuses them. */
  public ReadOptions undirectedEdges(boolean bothWays, boolean asWritten) {
    if (bothWays && asWritten) {
      throw new BadInputException("--both-ways and --as-written contradict each other; give one");
    }
    undirectedEdges =
        bothWays
            ? UndirectedEdges.BOTH_WAYS
            : asWritten ? UndirectedEdges.AS_WRITTEN : UndirectedEdges.REFUSE;
    return this;
  }

  /**
   * Makes rows without a sign remove their edges, or with {@link Format#VERTICES} their vertices.
   */
  public ReadOptions delete(boolean delete) {
    this.delete = delete;
    return this;
  }

  /** Picks the column that says whether a row adds or removes, by name or position; or "none". */
  public ReadOptions op(@Nullable String column) {
    op = column;
    return this;
  }

  /** Picks the sheet of a workbook. */
  public ReadOptions sheet(@Nullable String name) {
    sheet = name;
    return this;
  }

  /**
   * Makes sources and targets two kinds of vertices, with L and R before their keys and no
   * direction.
   */
  public ReadOptions bipartite(@Nullable Boolean bipartite) {
    this.bipartite = bipartite;
    return this;
  }

  /**
   * Says whether the store has two kinds of vertices, which holds unless {@link
   * #bipartite(Boolean)} is set.
   */
  public ReadOptions storeIsBipartite(boolean bipartite) {
    storeIsBipartite = bipartite;
    return this;
  }

  /** Says that the ends of a change feed's rows are their key, which no update changes. */
  public ReadOptions endsAreKey() {
    endsMayChange = false;
    return this;
  }

  /**
   * Leaves it to the caller to judge times that leap ahead, as one who reads many messages must.
   */
  public ReadOptions leavesLeaps() {
    judgesLeaps = false;
    return this;
  }

  /** Takes times from the future too, for rows that are questions and go into no store. */
  public ReadOptions takesAnyTime() {
    takesAnyTime = true;
    return leavesLeaps();
  }

  /** Sets how many threads may parse at once. */
  public ReadOptions threads(int threads) {
    this.threads = threads;
    return this;
  }

  /** Says whether keys such as 2.0 may be integers ("auto") or are strings ("text"). */
  public ReadOptions keys(@Nullable String kind) {
    textKeys =
        switch (kind) {
          case null -> false;
          case "auto" -> false;
          case "text" -> true;
          default ->
              throw new BadInputException(
                  "keys are 'auto' or 'text', not " + Printable.quote(kind));
        };
    return this;
  }

  /** Says what the store does with an edge that comes again, and its window if it keeps time. */
  public ReadOptions store(Combine combine, @Nullable TimeWindow window) {
    this.combine = combine;
    steps = window == null ? null : Steps.of(window);
    return this;
  }

  /** Says where the store's clock stands, if it has started. */
  public ReadOptions clock(@Nullable Instant time) {
    clock = time == null ? Times.NONE : Times.of(time);
    return this;
  }

  /** Says where times come from, if the store keeps them. */
  public ReadOptions times(TimeOptions times) {
    this.times = times;
    return this;
  }

  /** Sets the time of rows that have none, such as that of the message which they are in. */
  public ReadOptions usualTime(@Nullable Supplier<Instant> time) {
    usualTime = time;
    return this;
  }

  /** Returns options of the same values. */
  public ReadOptions copy() {
    try {
      return (ReadOptions) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new LinkageError("ReadOptions is cloneable", e);
    }
  }

  /** Skips and counts bad rows. A fault of the whole file still stops the reading. */
  public ReadOptions skipBadRows(boolean skipBadRows) {
    this.skipBadRows = skipBadRows;
    return this;
  }

  /** Keeps the apostrophe in front of a CSV key that looks like a formula. */
  public ReadOptions verbatim(boolean verbatim) {
    this.verbatim = verbatim;
    return this;
  }

  /** Marks the input as a message or a request, which is neither packed nor bin32. */
  public ReadOptions isMessage(boolean isMessage) {
    this.isMessage = isMessage;
    return this;
  }

  public @Nullable Format format() {
    return format;
  }

  public List<String> columns() {
    return columns;
  }

  /** Returns the column that either option picks as the weight. */
  public @Nullable String weight() {
    return columns.size() == 3 ? columns.get(2) : NO_WEIGHT.equals(weight) ? null : weight;
  }

  /** Tells whether the options leave it to the input which column is the weight, if any. */
  public boolean findsWeight() {
    return weight == null && columns.isEmpty();
  }

  /** Tells whether the store computes with weights, and nobody has said that rows have none. */
  public boolean needsWeight() {
    return combine != Combine.LAST
        && combine != Combine.COUNT
        && !delete
        && !NO_WEIGHT.equals(weight);
  }

  /** Tells whether the store is known to have a use for weights. */
  public boolean takesWeights() {
    return needsWeight()
        || (Boolean.TRUE.equals(weighted)
            && combine == Combine.LAST
            && !delete
            && !NO_WEIGHT.equals(weight));
  }

  /** Returns the columns that the options pick by their names. */
  public List<String> named() {
    return Stream.concat(
            columns.stream().limit(2),
            Stream.of(
                weight(),
                times.kind(),
                readsTimes() ? times.column() : null,
                "none".equals(op) ? null : op))
        .filter(Objects::nonNull)
        .filter(column -> !column.matches("\\d+"))
        .toList();
  }

  public @Nullable Boolean header() {
    return header;
  }

  public @Nullable Character delimiter() {
    return delimiter;
  }

  public @Nullable Character decimalMark() {
    return decimalMark;
  }

  public @Nullable String comments() {
    return comments;
  }

  public @Nullable Charset encoding() {
    return encoding;
  }

  public @Nullable Boolean directed() {
    return directed;
  }

  public @Nullable Boolean weighted() {
    return weighted;
  }

  public UndirectedEdges undirectedEdges() {
    return undirectedEdges;
  }

  public boolean delete() {
    return delete;
  }

  public boolean skipBadRows() {
    return skipBadRows;
  }

  public boolean verbatim() {
    return verbatim;
  }

  public boolean isMessage() {
    return isMessage;
  }

  public @Nullable String op() {
    return op;
  }

  public @Nullable String sheet() {
    return sheet;
  }

  public boolean bipartite() {
    return bipartite != null ? bipartite : storeIsBipartite;
  }

  public boolean statesSides() {
    return bipartite != null;
  }

  public boolean endsMayChange() {
    return endsMayChange;
  }

  /** Returns how many microseconds a row may be ahead of the machine's time. */
  public long mostAhead() {
    return takesAnyTime ? Times.END : steps().mostAhead();
  }

  public boolean judgesLeaps() {
    return judgesLeaps && steps().count() > 0;
  }

  public int threads() {
    return threads;
  }

  /** Tells whether rows are asked for their own times. */
  public boolean readsTimes() {
    return keepsTime() && !times.isNow();
  }

  public boolean textKeys() {
    return textKeys;
  }

  public boolean keepsTime() {
    return steps != null;
  }

  /** Returns when events expire. In a store without time nothing does. */
  public Steps steps() {
    return steps != null ? steps : new Steps(Times.PER_SECOND, 0);
  }

  public long clock() {
    return clock;
  }

  public Combine combine() {
    return combine;
  }

  /** Tells whether a row that comes again changes the store's answers. */
  public boolean repeatsCount() {
    return keepsTime() || combine.accumulates();
  }

  public TimeOptions times() {
    return times;
  }

  public @Nullable Supplier<Instant> usualTime() {
    return times.isNow() ? Instant::now : usualTime;
  }
}
