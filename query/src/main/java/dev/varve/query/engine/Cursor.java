package dev.varve.query.engine;

import dev.varve.core.Direction;
import dev.varve.query.ListFunction;
import dev.varve.query.Neighbors;
import dev.varve.query.state.Raw;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one kind of {@link Neighbors}. It reads in place, so it serves only the thread that is in a
 * visit, for which the lists are known to be there.
 */
public final class Cursor implements Neighbors {
  private static final int END = Integer.MAX_VALUE;

  /**
   * Merging looks ever further ahead, so that a visit that stops early has not paid for the rest.
   */
  private static final int FIRST_STRETCH = 2;

  private final Lane lane;
  private final Side first;
  private final @Nullable Side second;
  private final int[] selected = new int[64];
  private Pieces[] lists = {};
  private int selections;
  private @Nullable Thread visitor;
  private int current;
  private boolean mutual;

  private Cursor(Lane lane, Layers layers, List<Direction> directions) {
    this.lane = lane;
    first = new Side(layers.of(directions.getFirst()), 0);
    second =
        directions.size() == 1
            ? null
            : new Side(layers.of(directions.getLast()), first.layers.length);
  }

  /** Returns a cursor for each lane. */
  static Cursor[] forCrew(Crew crew, Layers layers, List<Direction> directions) {
    Cursor[] cursors = new Cursor[crew.threads()];
    Arrays.setAll(cursors, number -> new Cursor(crew.lane(number), layers, directions));
    return cursors;
  }

  /**
   * Visits the first {@code count} of the lane's vertices. For each direction and layer in turn,
   * {@code lists} has a piece for every one of them.
   */
  void visit(ListFunction function, Pieces[] lists, int count) {
    visitor = Thread.currentThread();
    try {
      this.lists = lists;
      Loops.of(function).visitLists(function, this, count);
    } finally {
      visitor = null;
    }
    flush();
    for (Pieces pieces : lists) {
      lane.records += pieces.records();
    }
  }

  int thread() {
    return lane.number;
  }

  /** Moves to a vertex of the visit, and returns it. */
  int open(int piece) {
    int vertex = lane.vertices[piece];
    current = -1;
    first.open(vertex, lists, piece);
    if (second != null) {
      second.open(vertex, lists, piece);
    }
    return vertex;
  }

  @Override
  public int next() {
    requireVisit();
    int least = first.head();
    if (second != null) {
      int other = second.head();
      mutual = least == other;
      second.at += other <= least && other != END ? 4 : 0;
      first.at += least <= other && least != END ? 4 : 0;
      least = Math.min(least, other);
    } else if (least != END) {
      first.at += 4;
    }
    current = least == END ? -1 : least;
    return current;
  }

  @Override
  public boolean isMutual() {
    return mutual;
  }

  @Override
  public void select() {
    requireVisit();
    if (current < 0) {
      throw new IllegalStateException("there is no neighbour to select");
    }
    selected[selections++] = current;
    if (selections == selected.length) {
      flush();
    }
  }

  private void flush() {
    lane.next.addShared(selected, selections);
    selections = 0;
  }

  private void requireVisit() {
    if (visitor != Thread.currentThread()) {
      throw new IllegalStateException("neighbours are valid only in their visit, on its thread");
    }
  }

  /** The list of one direction. */
  private static final class Side {
    final Layer[] layers;
    long at;
    private final int firstList;
    private final Merge merge;
    private final @Nullable Holes holes;
    private long list;
    private long listEnd;
    private int hole;
    private long end;
    private boolean merging;
    private int stretch;

    Side(Layer[] layers, int firstList) {
      this.layers = layers;
      this.firstList = firstList;
      merge = new Merge(layers.length);
      holes = layers.length == 0 ? null : layers[0].holes;
    }

    void open(int vertex, Pieces[] lists, int piece) {
      merging = layers.length != 1 && (layers.length == 0 || needsMerging(vertex, lists, piece));
      if (merging) {
        at = end;
        listEnd = 0;
        stretch = FIRST_STRETCH;
        lay(vertex, lists, piece);
        return;
      }
      list = lists[firstList].lists[piece];
      at = list;
      end = at + 4L * lists[firstList].counts[piece];
      listEnd = end;
      if (holes != null && (hole = holes.first(vertex)) >= 0) {
        end = Math.min(end, list + 4L * holes.places[hole]);
      }
    }

    int head() {
      return at < end || (merging ? advance() : end < listEnd && stepOver()) ? Raw.intAt(at) : END;
    }

    private boolean needsMerging(int vertex, Pieces[] lists, int piece) {
      for (int i = 1; i < layers.length; i++) {
        if (lists[firstList + i].counts[piece] > 0
            || (holes == null && layers[i].removal(vertex) >= 0)) {
          return true;
        }
      }
      return false;
    }

    /** Moves past the holes that the lowest layer's list has here. */
    private boolean stepOver() {
      int[] places = Objects.requireNonNull(holes).places;
      while (at == end && end < listEnd) {
        at = end + 4;
        end = Math.min(listEnd, list + 4L * places[++hole]);
      }
      return at < end;
    }

    private void lay(int vertex, Pieces[] lists, int piece) {
      merge.clear();
      for (int i = 0; i < layers.length; i++) {
        int entry = layers[i].removal(vertex);
        if (entry >= 0) {
          merge.lay(layers[i].removed.neighbors(entry), layers[i].removed.degree(entry), true);
        }
        Pieces added = lists[firstList + i];
        if (added.counts[piece] > 0) {
          merge.lay(added.lists[piece], added.counts[piece], false);
        }
      }
    }

    private boolean advance() {
      merging = merge.advance(stretch);
      stretch = Math.min(4 * stretch, 1 << 20);
      at = merging ? merge.start : end;
      end = merging ? merge.end : end;
      return merging;
    }
  }
}
