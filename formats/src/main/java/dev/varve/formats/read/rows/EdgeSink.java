package dev.varve.formats.read.rows;

import static dev.varve.core.internal.Updates.ADD_EDGE;
import static dev.varve.core.internal.Updates.ADD_VERTEX;
import static dev.varve.core.internal.Updates.REMOVE_EDGE;
import static dev.varve.core.internal.Updates.REMOVE_VERTEX;

import dev.varve.core.Combine;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.ReadOptions.UndirectedEdges;
import dev.varve.formats.read.text.Fault;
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

  private final StoreFit fit;

  private final RowKeys keys;
  private final RowTimes times;
  private final RowKinds kinds;
  private final Leaps<Lookahead.Row> leaps;

  private Updates updates = new Updates();

  /** The batch, while the coming step is set aside. */
  private @Nullable Step waiting;

  private boolean undirected;
  private boolean mutual;

  private long textLimit;
  private long stepsAtStart;
  private long stepLimit;
  private long rows;
  private long vertices;
  private long unstored;
  private boolean cutLine;
  private long order;

  public EdgeSink(ReadOptions options, StoreFit fit, WholeKeys wholeKeys, RowTimes times) {
    this.times = times;
    keys = new RowKeys(wholeKeys, () -> updates);
    this.options = options;
    this.fit = fit;

    kinds = new RowKinds();
    leaps =
        new Leaps<>(
            options.judgesLeaps() ? options.steps() : new Steps(Times.PER_SECOND, 0),
            options.clock());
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

  /** Returns how much more text of keys fits, about. */
  public long textRoom() {
    return waiting != null ? 1 : textLimit - updates.textBytes();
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
    return options.repeatsCount() && !options.isMessage();
  }

  /** Takes a hash of what the last row has and its updates do not. It is 0 if that is nothing. */
  public void unstored(long hash) {
    unstored = hash != 0 && wantsUnstored() ? Hashes.mix(unstored, hash) : unstored;
  }

  /** Returns a digest of those hashes, from the start of the part. */
  public long unstored() {
    return unstored;
  }

  /** Notes whether the part's last line has no line end. */
  public void cutLine(boolean cut) {
    cutLine = cut;
  }

  public boolean hasCutLine() {
    return cutLine;
  }

  /** Tells whether rows without a sign remove their edges. */
  public boolean deletes() {
    return options.delete();
  }

  /** Says what the coming rows are declared to be. */
  public void expect(PartShape shape) {
    undirected = shape.undirected();
    mutual = false;
    keys.sided(shape.sided());
  }

  /** Says whether the coming row goes both ways, be the store directed or not. */
  public void rowIsMutual(boolean both) {
    mutual = both;
  }

  /** Says what the coming row declares itself to be, and refuses it if the store differs. */
  public void rowDeclares(boolean undirected) {
    fit.checkRow(undirected);
    this.undirected = undirected;
  }

  /** Does the same for a format whose rows all have a direction. */
  public void rowIs(boolean undirected) {
    if (undirected != this.undirected && !keys.areSided()) {
      rowDeclares(undirected);
    }
  }

  /** Tells whether each row simply adds one edge, so that a source may append in bulk. */
  public boolean takesBulk() {
    return !options.delete() && !mirrors();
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

  public RowKeys keys() {
    return keys;
  }

  /** Refuses a row of Delta's change feed that belongs before one which was taken. */
  public void requireOrder(long own) {
    if (own < order) {
      throw Fault.ofFile(
          "this change is older than one before it; write the feed as one file, or sort it by"
              + " _commit_version with the old rows of a version first");
    }
    order = own;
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
    Updates batch = updates;
    setAside(unstored);
    keys.moveFrom(batch);
  }

  private void stamp(boolean ofRemoval) {
    if (options.keepsTime()) {
      watchForLeap();
      leaps.pass(waiting == null ? times.own() : Times.NONE);
      times.stamp(updates, ofRemoval);
      kinds.stamp(updates);
    }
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
    append(remove ? REMOVE_EDGE : ADD_EDGE, Double.NaN);
    rows++;
  }

  /** Removes the edge as a part of the row that follows. */
  public void removeBeforeRow() {
    stamp(true);
    append(REMOVE_EDGE, Double.NaN);
  }

  private void append(int operation, double weight) {
    keys.append(operation, SOURCE, TARGET, weight);
    if (mirrors()) {
      keys.append(operation, TARGET, SOURCE, weight);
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
    append(ADD_EDGE, weight);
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
    keys.append(ADD_VERTEX, SOURCE, SOURCE, Double.NaN);
    vertices++;
  }

  /** Takes a row that adds the source as a vertex, or removes it with its edges. */
  public void vertex(boolean remove) {
    keys.append(remove ? REMOVE_VERTEX : ADD_VERTEX, SOURCE, SOURCE, Double.NaN);
    rows++;
  }

  private boolean mirrors() {
    return (mutual || (undirected && options.undirectedEdges() == UndirectedEdges.BOTH_WAYS))
        && fit.directed();
  }
}
