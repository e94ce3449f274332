package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.core.internal.Steps;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.WorkInts;
import dev.varve.platform.memory.WorkLongs;
import it.unimi.dsi.fastutil.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The events of one vertex after another, combined into a <em>cell</em> for each neighbour and
 * step. It owns the layout of {@link Shape.Content}, and belongs to one thread.
 *
 * <p>A vertex that was added by itself has a cell for itself in the step {@link Steps#FOR_EVER},
 * which is no edge.
 */
public final class EventList {
  private static final long REMOVAL = Long.MIN_VALUE;

  private final boolean hasWeights;
  private final Combine rule;

  // The events as they came.
  private final WorkLongs order = new WorkLongs();
  private final WorkLongs eventSteps = new WorkLongs();
  private final WorkLongs eventWeights = new WorkLongs();
  private final WorkInts ofEdge = new WorkInts(0);

  // The cells, by neighbour and then by step.
  private final WorkInts neighbors = new WorkInts(0);
  private final WorkLongs steps = new WorkLongs();
  private final WorkLongs weights = new WorkLongs();
  private int size;

  private final Records removed = new Records(false);

  /** Takes the shape of the events. */
  public EventList(Shape shape) {
    hasWeights = shape.content() == Shape.Content.STEPS_AND_WEIGHTS;
    rule = shape.combine();
  }

  /**
   * Combines records, oldest first, and leaves out the steps before {@code from} and from {@code
   * to} on.
   */
  public void resolve(Records records, long from, long to) {
    int count = parse(records, from, to);
    order.sort(count);
    size = 0;
    removed.clear();
    for (int first = 0, end; first < count; first = end) {
      end = first + 1;
      while (end < count && order.get(end) >>> Integer.SIZE == order.get(first) >>> Integer.SIZE) {
        end++;
      }
      combine(first, end);
    }
  }

  /** Returns the number of cells. */
  public int size() {
    return size;
  }

  public int neighbor(int cell) {
    return neighbors.get(cell);
  }

  public long step(int cell) {
    return steps.get(cell);
  }

  public double weight(int cell) {
    return weights.getDouble(cell);
  }

  /**
   * Replaces the content of {@code added} by the cells, and appends the edges whose older events
   * are erased.
   */
  public void writeCells(Records added, @Nullable Records erased) {
    added.clear();
    for (int cell = 0; cell < size; cell++) {
      added.add(neighbors.get(cell), (double) steps.get(cell));
      if (hasWeights) {
        added.add(neighbors.get(cell), weights.getDouble(cell));
      }
    }
    for (int i = 0; erased != null && i < removed.size(); i++) {
      erased.add(removed.neighbor(i), 0);
    }
  }

  /** Appends an edge for each neighbour, with the weight of all its cells. */
  public void writeEdges(Records into) {
    for (int cell = 0; cell < size; ) {
      int neighbor = neighbors.get(cell);
      boolean isEdge = steps.get(cell) != Steps.FOR_EVER;
      double weight = weights.getDouble(cell);
      while (++cell < size && neighbors.get(cell) == neighbor) {
        weight =
            steps.get(cell) == Steps.FOR_EVER
                ? weight
                : rule.apply(weight, weights.getDouble(cell));
      }
      if (isEdge) {
        into.add(neighbor, weight);
      }
    }
  }

  /** Returns the oldest step that has a cell, or {@link Steps#FOR_EVER}. */
  public long oldestStep() {
    return IntStream.range(0, size).mapToLong(steps::get).min().orElse(Steps.FOR_EVER);
  }

  /** Tells whether the vertex was added by itself. */
  public boolean isKept() {
    return IntStream.range(0, size).anyMatch(cell -> steps.get(cell) == Steps.FOR_EVER);
  }

  /** Rewrites records as they came, so that each has its event's weight and stands for an edge. */
  public static void asEdges(Records records, Shape shape) {
    int count = shape.hasEvents() ? records.size() : 0;
    if (count > 0) {
      records.clear();
    }
    for (int i = 0; i < count; i += records.removes(i) ? 1 : shape.recordsPerEvent()) {
      if (records.removes(i)) {
        records.add(records.neighbor(i) | Records.REMOVED, 1);
      } else if ((long) records.weight(i) != Steps.FOR_EVER) {
        records.add(records.neighbor(i), shape.recordsPerEvent() == 1 ? 1 : records.weight(i + 1));
      }
    }
  }

  private int parse(Records records, long from, long to) {
    int length = records.size();
    if (neighbors.capacity() < length) {
      grow(length);
    }
    int count = 0;
    for (int i = 0; i < length; i++) {
      boolean removes = records.removes(i);
      long step = removes ? REMOVAL : (long) records.weight(i);
      order.set(count, (long) records.neighbor(i) << Integer.SIZE | count);
      eventSteps.set(count, step);
      eventWeights.setDouble(count, hasWeights && !removes ? records.weight(++i) : 1);
      count += removes || step == Steps.FOR_EVER || (step >= from && step < to) ? 1 : 0;
    }
    return count;
  }

  /**
   * Makes the cells of one edge, whose events are in {@link #order} from {@code first} to {@code
   * end}.
   */
  private void combine(int first, int end) {
    int neighbor = (int) (order.get(first) >>> Integer.SIZE);
    int count = 0;
    boolean sorted = true;
    boolean kept = false;
    boolean erased = false;
    for (int i = first; i < end; i++) {
      int event = (int) order.get(i);
      if (eventSteps.get(event) == REMOVAL) {
        erased = true;
        count = 0;
      } else if (eventSteps.get(event) == Steps.FOR_EVER) {
        kept = true;
      } else {
        sorted &= count == 0 || eventSteps.get(ofEdge.get(count - 1)) <= eventSteps.get(event);
        ofEdge.set(count++, event);
      }
    }
    if (!sorted) {
      sortByStep(count);
    }
    for (int i = 0; i < count; i++) {
      int event = ofEdge.get(i);
      if (i > 0 && eventSteps.get(event) == steps.get(size - 1)) {
        weights.setDouble(
            size - 1, rule.apply(weights.getDouble(size - 1), eventWeights.getDouble(event)));
      } else {
        addCell(neighbor, eventSteps.get(event), eventWeights.getDouble(event));
      }
    }
    if (kept) {
      addCell(neighbor, Steps.FOR_EVER, 1);
    }
    if (erased) {
      removed.add(neighbor, 0);
    }
  }

  private void addCell(int neighbor, long step, double weight) {
    neighbors.set(size, neighbor);
    steps.set(size, step);
    weights.setDouble(size++, weight);
  }

  /** Events of one step stay in their order. */
  private void sortByStep(int count) {
    Arrays.quickSort(
        0,
        count,
        (int a, int b) -> {
          int bySteps = Long.compare(eventSteps.get(ofEdge.get(a)), eventSteps.get(ofEdge.get(b)));
          return bySteps != 0 ? bySteps : Integer.compare(ofEdge.get(a), ofEdge.get(b));
        },
        (int a, int b) -> {
          int first = ofEdge.get(a);
          ofEdge.set(a, ofEdge.get(b));
          ofEdge.set(b, first);
        });
  }

  private void grow(int length) {
    Stream.of(order, eventSteps, eventWeights, steps, weights)
        .forEach(array -> array.reserve(length));
    Stream.of(ofEdge, neighbors)
        .forEach(array -> array.grow((int) Math.min(Integer.MAX_VALUE, length + length / 4L), 0));
  }
}
