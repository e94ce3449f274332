package dev.varve.formats.read.rows;

import static dev.varve.core.internal.Updates.ADD_EDGE;
import static dev.varve.core.internal.Updates.ADD_VERTEX;
import static dev.varve.core.internal.Updates.REMOVE_EDGE;
import static dev.varve.core.internal.Updates.REMOVE_VERTEX;
import static dev.varve.core.internal.Updates.TEXT_SOURCE;
import static dev.varve.core.internal.Updates.TEXT_TARGET;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.Limits;
import dev.varve.core.internal.KeyText;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Formulas;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.ReadOptions.UndirectedEdges;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Utf8;
import dev.varve.formats.read.time.Leaps;
import dev.varve.formats.write.NumberText;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into the updates of a batch, and holds them to the store's direction and weights. A
 * source sets both endpoints and then says what to do with them.
 */
public final class EdgeSink {
  public static final int SOURCE = 0;
  public static final int TARGET = 1;

  /** Few keys are longer on average. */
  public static final int KEY_BYTES_PER_STEP = 48;

  private static final int LEAST_TEXT_BYTES = 4096;

  /** Some updates, how many rows and vertices made them, and {@link #unstored} after those. */
  record Step(Updates updates, long rows, long vertices, long unstored) {}

  private final ReadOptions options;
  private final Notes notes;
  private final StoreFit fit;
  private final WholeKeys wholeKeys;
  private final RowTimes times;
  private final RowKinds kinds;
  private final Leaps<Lookahead.Row> leaps;
  private final long[] endpoints = new long[2];
  private Updates updates = new Updates();

  /** The batch, while the coming step is set aside. */
  private @Nullable Step waiting;

  private int textFlags;
  private boolean undirected;
  private boolean quotesNumbers;
  private long textLimit;
  private long stepsAtStart;
  private long stepLimit;
  private long rows;
  private long vertices;
  private long unstored;
  private boolean cutLine;

  public EdgeSink(
      ReadOptions options, StoreFit fit, WholeKeys wholeKeys, RowTimes times, Notes notes) {
    this.times = times;
    this.wholeKeys = wholeKeys;
    this.options = options;
    this.fit = fit;
    this.notes = notes;
    kinds = new RowKinds(options, notes);
    leaps = new Leaps<>(options.steps(), options.clock());
  }

  /** Directs the next {@code maxSteps} rows and vertices to {@code updates}. */
  public void start(Updates updates, int maxSteps) {
    this.updates = updates;
    stepsAtStart = steps();
    stepLimit = stepsAtStart + maxSteps;
    textLimit = updates.textBytes() + LEAST_TEXT_BYTES + (long) KEY_BYTES_PER_STEP * maxSteps;
  }

  /** Returns how many more rows fit. */
  public int room() {
    if (waiting != null) {
      return updates.size() == 0 ? 1 : 0;
    }
    return updates.textBytes() >= textLimit ? 0 : (int) (stepLimit - steps());
  }

  /** Tells whether some rows would be held up if the source waited for input. */
  public boolean holdsRows() {
    return waiting != null || steps() > stepsAtStart;
  }

  public long steps() {
    return rows + vertices;
  }

  public long rows() {
    return rows;
  }

  public void startPart() {
    unstored = 0;
    cutLine = false;
  }

  /** Tells whether files must be told apart even by what is not stored of their rows. */
  public boolean wantsUnstored() {
    return options.repeatsCount() && !options.textOnly();
  }

  /** Takes a hash of something that the last row has and its updates do not. */
  public void unstored(long hash) {
    unstored = wantsUnstored() ? Hashes.mix(unstored, hash) : 0;
  }

  /** Returns a digest of those hashes, from the start of the part. */
  public long unstored() {
    return unstored;
  }

  /** Notes whether the part's last line has no line end. */
  void cutLine(boolean cut) {
    cutLine = cut;
  }

  public boolean hasCutLine() {
    return cutLine;
  }

  /** Tells whether rows without a sign remove their edges. */
  public boolean deletes() {
    return options.delete();
  }

  /** Says whether the coming rows are declared undirected. */
  public void undirected(boolean undirected) {
    this.undirected = undirected;
  }

  /** Says what the coming row declares itself to be, and refuses it if the store differs. */
  public void rowDeclares(boolean undirected) {
    fit.checkRow(undirected);
    this.undirected = undirected;
  }

  /** Does the same for a format whose rows all have a direction. */
  public void rowIs(boolean undirected) {
    if (undirected != this.undirected && !options.bipartite()) {
      rowDeclares(undirected);
    }
  }

  /** Tells whether sources and targets are two kinds of vertices. */
  public boolean hasSides() {
    return options.bipartite();
  }

  /**
   * Says what the first keys of a table look like.
   *
   * @param text whether some are no whole numbers
   * @param quotesNumbers whether even integers are in quotes, so that quotes do not make a key a
   *     string
   */
  public void expectKeys(boolean text, boolean quotesNumbers) {
    this.quotesNumbers = quotesNumbers;
    if (text) {
      wholeKeys.expectText();
    }
  }

  /** Tells whether a source may append string keys in bulk too. */
  public boolean takesText() {
    return wholeKeys.areText();
  }

  /** Tells whether each row simply adds one edge, so that a source may append in bulk. */
  public boolean takesBulk() {
    return !options.delete() && !mirrors() && !options.bipartite();
  }

  /**
   * Returns the updates, for edges with no kind that have their own times if the store keeps any.
   */
  public Updates updates() {
    kinds.stamp(updates);
    return updates;
  }

  /** Returns them for edges that have none. */
  public Updates untimedUpdates() {
    stamp(false);
    return updates;
  }

  public RowKinds kinds() {
    return kinds;
  }

  /** Returns the latest time of an edge that may be appended to {@link #updates} directly. */
  public long latestInBulk() {
    return Math.min(times.latest(), leaps.limit());
  }

  public RowTimes times() {
    return times;
  }

  /** Forgets what was set for a row that is refused. */
  public void dropRow() {
    times.reset();
    kinds.reset();
  }

  /** Counts rows that were appended to {@link #updates} directly. */
  public void appended(int count) {
    rows += count;
    if (waiting == null) {
      leaps.pass(updates.events().latestOwn());
    }
  }

  Leaps<Lookahead.Row> leaps() {
    return leaps;
  }

  /** Keeps the coming step out of the batch. {@code unstoredBefore} is that of the one before. */
  void setAside(long unstoredBefore) {
    waiting = new Step(updates, rows, vertices, unstored);
    updates = new Updates();
    unstored = unstoredBefore;
  }

  boolean isAside() {
    return waiting != null;
  }

  /** Returns what was set aside, and goes back to the batch as it was. */
  Step takeAside() {
    Step batch = Objects.requireNonNull(waiting);
    Step step = new Step(updates, rows - batch.rows, vertices - batch.vertices, unstored);
    updates = batch.updates;
    rows = batch.rows;
    vertices = batch.vertices;
    unstored = batch.unstored;
    waiting = null;
    return step;
  }

  /** Takes a step that was set aside. */
  void append(Step step) {
    for (int i = 0; i < step.updates.size(); i++) {
      updates.appendFrom(step.updates, i);
    }
    rows += step.rows;
    vertices += step.vertices;
    unstored = step.unstored;
  }

  /** Sets the row aside if its time is a leap. Its endpoints and its time must be set. */
  public void watchForLeap() {
    if (waiting != null || times.own() <= leaps.limit()) {
      return;
    }
    byte[] text = updates.textColumn();
    setAside(unstored);
    for (int end = SOURCE; end <= TARGET; end++) {
      if ((textFlags & (TEXT_SOURCE << end)) != 0) {
        long key = endpoints[end];
        endpoints[end] = updates.text(text, Updates.textOffset(key), Updates.textLength(key));
      }
    }
  }

  private void stamp(boolean ofRemoval) {
    if (options.keepsTime()) {
      watchForLeap();
      leaps.pass(waiting == null ? times.own() : Times.NONE);
      times.stamp(updates, ofRemoval);
      kinds.stamp(updates);
    }
  }

  public void key(int end, long key) {
    if (options.bipartite()) {
      sideKey(end, key);
    } else {
      endpoints[end] = key;
      textFlags &= ~(TEXT_SOURCE << end);
    }
  }

  /** Sets an endpoint on its own side of a bipartite graph. */
  public void sideKey(int end, long number) {
    byte[] digits = Long.toString(number).getBytes(UTF_8);
    onItsSide(end, digits, 0, digits.length);
  }

  private void onItsSide(int end, byte[] utf8, int from, int to) {
    byte[] key = new byte[1 + to - from];
    key[0] = (byte) (end == SOURCE ? 'L' : 'R');
    System.arraycopy(utf8, from, key, 1, to - from);
    store(end, key, 0, key.length);
  }

  /** Sets an integer key that was stored as floating point, as data frames with gaps do. */
  public void wholeKey(int end, double key) {
    if (key != Math.rint(key) || Math.abs(key) > Numbers.EXACT_IN_A_DOUBLE) {
      throw Fault.ofRow("the " + name(end) + " " + key + " is not a string or an exact integer");
    }
    key(end, (long) key);
  }

  public void key(int end, Fields fields, int field, boolean undoesFormulas) {
    if (field >= fields.count()) {
      throw Fault.ofRow("the " + name(end) + " is missing");
    }
    int from = fields.from(field);
    int to = fields.to(field);
    if (fields.hasBareNul(field)) {
      throw Fault.ofRow(
          "the " + name(end) + " has a NUL byte outside quotes; the file may be damaged");
    }
    byte[] text = fields.bytes();
    boolean quoted = fields.isQuoted(field);
    if (fields.isNull(field)) {
      throw Fault.ofRow("the " + name(end) + " is \\N, which stands for null");
    }
    if (from < to && !wholeKeys.areText() && !KeyText.isInteger(text, from, to - from)) {
      if (quoted && !quotesNumbers) {
        wholeKeys.expectText();
      }
      long whole = wholeKeys.read(text, from, to);
      if (whole != WholeKeys.NONE) {
        key(end, whole);
        return;
      }
    }
    key(end, text, undoesFormulas && Formulas.isNeutralised(text, from, to) ? from + 1 : from, to);
  }

  public void key(int end, String key) {
    try {
      KeyText.requireWellFormed(key);
    } catch (BadInputException e) {
      throw Fault.ofRow("the " + name(end) + " has half a surrogate pair");
    }
    byte[] utf8 = key.getBytes(UTF_8);
    key(end, utf8, 0, utf8.length);
  }

  public void key(int end, byte[] text, int from, int to) {
    if (from == to) {
      throw Fault.ofRow("the " + name(end) + " is empty");
    }
    long integer = Numbers.natural(text, from, to);
    if (integer >= 0 && (text[from] != '0' || to - from == 1)) {
      key(end, integer);
    } else if (KeyText.isInteger(text, from, to - from)) {
      key(end, Long.parseLong(new String(text, from, to - from, UTF_8)));
    } else if (Utf8.isValid(text, from, to)) {
      text(end, text, from, to);
    } else {
      byte[] mended = Utf8.mend(text, from, to, options, notes);
      text(end, mended, 0, mended.length);
    }
  }

  private void text(int end, byte[] utf8, int from, int to) {
    if (options.bipartite()) {
      onItsSide(end, utf8, from, to);
    } else {
      store(end, utf8, from, to);
    }
  }

  private void store(int end, byte[] utf8, int from, int to) {
    if (to - from > Limits.MAX_KEY_BYTES) {
      throw Fault.ofRow(
          "the %s has %s bytes, and the limit for a key is %s"
              .formatted(name(end), to - from, Limits.MAX_KEY_BYTES));
    }
    endpoints[end] = updates.text(utf8, from, to - from);
    textFlags |= TEXT_SOURCE << end;
  }

  public static String name(int end) {
    return end == SOURCE ? "source" : "target";
  }

  /** Adds the edge, or removes it if that is what rows without a sign do. */
  public void edge() {
    edge(options.delete());
  }

  /** The same, with a weight if the format is {@code weighted}. */
  public void edge(boolean weighted, double weight) {
    if (weighted && !options.delete()) {
      add(weight);
    } else {
      edge();
    }
  }

  public void edge(boolean remove) {
    stamp(remove);
    append(remove ? REMOVE_EDGE : ADD_EDGE);
    rows++;
  }

  /** Removes the edge as a part of the row that follows. */
  public void removeBeforeRow() {
    stamp(true);
    append(REMOVE_EDGE);
  }

  private void append(int operation) {
    updates.append(operation | textFlags, endpoints[SOURCE], endpoints[TARGET]);
    if (mirrors()) {
      updates.append(operation | swappedFlags(), endpoints[TARGET], endpoints[SOURCE]);
    }
  }

  /** Refuses a weight that {@link #add} would. */
  public void requireWeight(double weight) {
    if (!Double.isFinite(weight)) {
      throw Fault.ofRow("the weight " + weight + " is not a finite number");
    }
    fit.checkWeight();
  }

  public void add(double weight) {
    if (options.combine() == Combine.COUNT) {
      edge(false);
      return;
    }
    requireWeight(weight);
    stamp(false);
    updates.append(ADD_EDGE | textFlags, endpoints[SOURCE], endpoints[TARGET], weight);
    if (mirrors()) {
      updates.append(ADD_EDGE | swappedFlags(), endpoints[TARGET], endpoints[SOURCE], weight);
    }
    rows++;
  }

  /**
   * Adds an edge from a table of events. To a store that counts, its weight may be an amount, or
   * how many events the row stands for.
   */
  public void addEvent(double weight) {
    if (weight != 1 && options.combine() == Combine.COUNT && options.keepsTime()) {
      throw Fault.ofFile(
          "the event weighs %s, but the store counts each as 1; say --weight none if each row is one event, or use a store with --combine sum to keep the weights"
              .formatted(NumberText.of(weight)));
    }
    add(weight);
  }

  /** Adds the source as a vertex that the input declares, which is no row. */
  public void vertex() {
    appendVertex(ADD_VERTEX);
    vertices++;
  }

  /** Takes a row that adds the source as a vertex, or removes it with its edges. */
  public void vertex(boolean remove) {
    appendVertex(remove ? REMOVE_VERTEX : ADD_VERTEX);
    rows++;
  }

  private void appendVertex(int operation) {
    int flags = (textFlags & TEXT_SOURCE) == 0 ? 0 : TEXT_SOURCE | TEXT_TARGET;
    updates.append(operation | flags, endpoints[SOURCE], endpoints[SOURCE]);
  }

  private boolean mirrors() {
    return undirected && options.undirectedEdges() == UndirectedEdges.BOTH_WAYS && fit.directed();
  }

  private int swappedFlags() {
    return ((textFlags & TEXT_SOURCE) << 1) | ((textFlags & TEXT_TARGET) >> 1);
  }
}
