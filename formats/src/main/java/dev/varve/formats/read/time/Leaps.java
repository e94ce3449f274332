package dev.varve.formats.read.time;

import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.rows.Hashes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Tells a real gap in an input's times from a single row that would empty the window. A row that is
 * more than a window past the clock and the rows before it waits here, with those that follow,
 * until one of them is near it. If none is, and it would make some late, it is a bad row.
 *
 * @param <T> a row, or a message that is taken whole or not at all
 */
public final class Leaps<T> {
  private static final int MOST_UPDATES_AHEAD = 10_000;

  /** So many bytes of keys count as one more update, which bounds the memory. */
  private static final int BYTES_PER_UPDATE = 1024;

  private static final long PATIENCE_NANOS = Duration.ofSeconds(1).toNanos();

  private record Held<T>(T item, Updates updates) {}

  private final Steps steps;
  private final long clock;
  private final Queue<Held<T>> queue = new ArrayDeque<>(1);

  /** The latest time that was taken from this input. */
  private long latest = Times.NONE;

  /** The latest time of the first in the queue; the fields below are about it. */
  private long time;

  private boolean inDoubt;
  private boolean makesLate;
  private long lookedAhead;
  private long waitingSince;

  /** Takes the store's window, and its clock or {@link Times#NONE}. */
  public Leaps(Steps steps, long clock) {
    this.steps = steps;
    this.clock = clock;
  }

  /** Returns the latest time that is no leap. */
  public long limit() {
    long base = Math.max(clock, latest);
    return steps.count() == 0 ? Long.MAX_VALUE : base == Times.NONE ? base : base + steps.length();
  }

  /** Notes the time of a row that was taken. */
  public void pass(long taken) {
    latest = Math.max(latest, taken);
  }

  /** Appends an item. Its updates must stay as they are until it is removed. */
  public void add(T item, Updates updates) {
    queue.add(new Held<>(item, updates));
    if (queue.size() == 1) {
      examineFirst();
    } else if (inDoubt) {
      compare(updates);
    }
  }

  public boolean isEmpty() {
    return queue.isEmpty();
  }

  /** Tells whether more items could still change the {@link #objection} to the first. */
  public boolean waits() {
    return inDoubt && lookedAhead < MOST_UPDATES_AHEAD;
  }

  /** Tells whether the first has waited for as long as a live input may be held up. */
  public boolean isOverdue() {
    return System.nanoTime() - waitingSince > PATIENCE_NANOS;
  }

  public T first() {
    return queue.element().item();
  }

  /** Returns why the first is bad, by what has come so far, or null if it is not. */
  public @Nullable String objection() {
    return inDoubt && makesLate
        ? "the time %s is more than the window of %s past those around it, and would make the rows after it late; correct it, or sort the rows by time if it is right"
            .formatted(Times.instant(time), Times.text(Duration.ofMillis(steps.length() / 1000)))
        : null;
  }

  /** Removes the first, which was either {@code taken} or refused. */
  public void remove(boolean taken) {
    queue.remove();
    pass(taken ? time : Times.NONE);
    inDoubt = false;
    if (!queue.isEmpty()) {
      examineFirst();
    }
  }

  private void examineFirst() {
    Iterator<Held<T>> all = queue.iterator();
    Updates updates = all.next().updates();
    int top = 0;
    time = Times.NONE;
    for (int i = 0; i < updates.size(); i++) {
      if (time(updates, i) > time) {
        time = time(updates, i);
        top = i;
      }
    }
    inDoubt = time > limit();
    if (!inDoubt) {
      return;
    }
    makesLate = false;
    lookedAhead = 0;
    waitingSince = System.nanoTime();
    for (int i = 0; i < updates.size(); i++) {
      // One row makes several updates if it goes both ways, or moves an edge.
      if (updates.operation(i) == updates.operation(top)
          && ends(updates, i) != ends(updates, top)) {
        compare(time(updates, i), i > top);
      }
    }
    while (waits() && all.hasNext()) {
      compare(all.next().updates());
    }
  }

  private void compare(Updates later) {
    lookedAhead += Math.max(1, later.size()) + later.textBytes() / BYTES_PER_UPDATE;
    // When a row has arrived says nothing of the time that another one states.
    if (hasOwnTimes(later) || !hasOwnTimes(queue.element().updates())) {
      for (int i = 0; i < later.size(); i++) {
        compare(time(later, i), true);
      }
    }
  }

  /**
   * Whether a row is late anyway goes by this input alone. The clock moves, and a file that is read
   * again must have the same bad rows.
   */
  private void compare(long other, boolean follows) {
    if (other != Times.NONE) {
      inDoubt &= other + steps.length() < time;
      makesLate |= follows && other + steps.length() >= latest;
    }
  }

  private static boolean hasOwnTimes(Updates updates) {
    return updates.events().latestOwn() != Times.NONE;
  }

  private static long time(Updates updates, int update) {
    return updates.isEdge(update) ? updates.events().time(update) : Times.NONE;
  }

  /** Returns a hash of an update's ends, whichever comes first. */
  private static long ends(Updates updates, int update) {
    long source = Hashes.endpoint(updates, 2 * update);
    long target = Hashes.endpoint(updates, 2 * update + 1);
    return Hashes.mix(Math.min(source, target), Math.max(source, target));
  }
}
