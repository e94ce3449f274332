package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.core.internal.Steps;
import dev.varve.platform.memory.Records;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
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
  private long[] order = {};
  private long[] eventSteps = {};
  private double[] eventWeights = {};
  private int[] ofEdge = {};

  // The cells, by neighbour and then by step.
  private int[] neighbors = {};
  private long[] steps = {};
  private double[] weights = {};
  private int size;

  private final IntArrayList removed = new IntArrayList();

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
    Arrays.sort(order, 0, count);
    size = 0;
    removed.clear();
    for (int first = 0, end; first < count; first = end) {
      end = first + 1;
      while (end < count && order[end] >>> Integer.SIZE == order[first] >>> Integer.SIZE) {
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
    return neighbors[cell];
  }

  public long step(int cell) {
    return steps[cell];
  }

  public double weight(int cell) {
    return weights[cell];
  }

  /**
   * Replaces the content of {@code added} by the cells, and appends the edges whose older events
   * are erased.
   */
  public void writeCells(Records added, @Nullable Records erased) {
    added.clear();
    for (int cell = 0; cell < size; cell++) {
      added.add(neighbors[cell], (double) steps[cell]);
      if (hasWeights) {
        added.add(neighbors[cell], weights[cell]);
      }
    }
    for (int i = 0; erased != null && i < removed.size(); i++) {
      erased.add(removed.getInt(i), 0);
    }
  }

  /** Appends an edge for each neighbour, with the weight of all its cells. */
  public void writeEdges(Records into) {
    for (int cell = 0; cell < size; ) {
      int neighbor = neighbors[cell];
      boolean isEdge = steps[cell] != Steps.FOR_EVER;
      double weight = weights[cell];
      while (++cell < size && neighbors[cell] == neighbor) {
        weight = steps[cell] == Steps.FOR_EVER ? weight : rule.apply(weight, weights[cell]);
      }
      if (isEdge) {
        into.add(neighbor, weight);
      }
    }
  }

  /** Returns the oldest step that has a cell, or {@link Steps#FOR_EVER}. */
  public long oldestStep() {
    return Arrays.stream(steps, 0, size).min().orElse(Steps.FOR_EVER);
  }

  /** Tells whether the vertex was added by itself. */
  public boolean isKept() {
    return IntStream.range(0, size).anyMatch(cell -> steps[cell] == Steps.FOR_EVER);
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
    if (order.length < length) {
      grow(length + length / 4);
    }
    int count = 0;
    for (int i = 0; i < length; i++) {
      boolean removes = records.removes(i);
      long step = removes ? REMOVAL : (long) records.weight(i);
      order[count] = (long) records.neighbor(i) << Integer.SIZE | count;
      eventSteps[count] = step;
      eventWeights[count] = hasWeights && !removes ? records.weight(++i) : 1;
      count += removes || step == Steps.FOR_EVER || (step >= from && step < to) ? 1 : 0;
    }
    return count;
  }

  /**
   * Makes the cells of one edge, whose events are in {@link #order} from {@code first} to {@code
   * end}.
   */
  private void combine(int first, int end) {
    int neighbor = (int) (order[first] >>> Integer.SIZE);
    int count = 0;
    boolean sorted = true;
    boolean kept = false;
    boolean erased = false;
    for (int i = first; i < end; i++) {
      int event = (int) order[i];
      if (eventSteps[event] == REMOVAL) {
        erased = true;
        count = 0;
      } else if (eventSteps[event] == Steps.FOR_EVER) {
        kept = true;
      } else {
        sorted &= count == 0 || eventSteps[ofEdge[count - 1]] <= eventSteps[event];
        ofEdge[count++] = event;
      }
    }
    if (!sorted) {
      IntArrays.stableSort(ofEdge, 0, count, (a, b) -> Long.compare(eventSteps[a], eventSteps[b]));
    }
    for (int i = 0; i < count; i++) {
      int event = ofEdge[i];
      if (i > 0 && eventSteps[event] == steps[size - 1]) {
        weights[size - 1] = rule.apply(weights[size - 1], eventWeights[event]);
      } else {
        addCell(neighbor, eventSteps[event], eventWeights[event]);
      }
    }
    if (kept) {
      addCell(neighbor, Steps.FOR_EVER, 1);
    }
    if (erased) {
      removed.add(neighbor);
    }
  }

  private void addCell(int neighbor, long step, double weight) {
    neighbors[size] = neighbor;
    steps[size] = step;
    weights[size++] = weight;
  }

  private void grow(int length) {
    order = new long[length];
    eventSteps = new long[length];
    eventWeights = new double[length];
    ofEdge = new int[length];
    neighbors = new int[length];
    steps = new long[length];
    weights = new double[length];
  }
}
