package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.core.Direction;
import dev.varve.query.ListFunction;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The {@code memory} engine, which reads lists in place. Like Ligra and GAP it pushes from a small
 * frontier, and pulls into the listeners from a large one.
 */
final class MemoryEdges implements Edges {
  /** Costs, in units of an edge that is pulled. */
  private static final int PUSHED_EDGE = 2;

  private static final int PUSHED_LIST = 16;
  private static final int PULLED_LIST = 6;

  /** A target that stops listening is taken to have read this part of its list. */
  private static final int EARLY_EXIT = 12;

  private final Layers layers;
  private final Crew crew;
  private final int bound;
  private final boolean topDown;
  private final Map<Direction, Resident[]> loaded = new EnumMap<>(Direction.class);

  MemoryEdges(Layers layers, Crew crew, int bound, boolean topDown) {
    this.layers = layers;
    this.crew = crew;
    this.bound = bound;
    this.topDown = topDown;
  }

  @Override
  public void edgeMap(Step step, Direction direction) {
    int[] buffer = crew.lane(0).vertices;
    Extent sources = Extent.ofFrontier(step, layers.of(direction), bound, buffer);
    long pushing = sources.vertices() * PUSHED_LIST + sources.records() * PUSHED_EDGE;
    if (!topDown && pushing > bound) {
      Extent targets = Extent.ofListeners(step, layers.of(direction.reverse()), bound, buffer);
      long read = targets.records() / (step.selective && !step.sums ? EARLY_EXIT : 1);
      long pulling = bound + targets.vertices() * PULLED_LIST + read;
      if (pulling < pushing) {
        pull(step, resident(direction.reverse()), crew.shares(pulling));
        return;
      }
    }
    push(step, resident(direction), crew.shares(pushing / PUSHED_EDGE));
  }

  @Override
  public void listMap(VertexSet vertices, List<Direction> directions, ListFunction function) {
    Resident[] all =
        directions.stream().flatMap(d -> Arrays.stream(resident(d))).toArray(Resident[]::new);
    Cursor[] cursors = Cursor.forCrew(crew, layers, directions);
    crew.forBlocks(
        vertices,
        crew.shares(vertices.size() * 256L),
        (lane, from, to) -> {
          int count = vertices.read(from, to, lane.vertices);
          Pieces[] lists = lane.lists(all.length);
          for (int i = 0; i < all.length; i++) {
            all[i].locate(lane.vertices, count, lists[i], 1);
          }
          cursors[lane.number].visit(function, lists, count);
        });
  }

  @Override
  public Traffic traffic() {
    return new Traffic(0, 0, 0);
  }

  @Override
  public void close() {}

  private void push(Step step, Resident[] all, boolean shared) {
    Crew.Block block =
        (lane, from, to) -> {
          int count = step.frontier.read(from, to, lane.vertices);
          for (Resident resident : all) {
            resident.locate(lane.vertices, count, lane.pieces, 0);
            lane.warm(lane.pieces);
            lane.apply(step, Lane.Mode.PUSH, resident.layer, lane.pieces);
          }
        };
    crew.pushing(step, shared, () -> crew.forBlocks(step.frontier, shared, block));
  }

  private void pull(Step step, Resident[] all, boolean shared) {
    for (Resident resident : all) {
      Layer layer = resident.layer;
      Lane.Mode mode = layer.dense || !shared ? Lane.Mode.PULL_OWNED : Lane.Mode.PULL_SHARED;
      crew.forBlocks(
          layer.entries,
          Long.SIZE,
          shared,
          (lane, from, to) -> {
            int count = step.listeners(lane.vertices, layer.vertices(from, to, lane.vertices));
            resident.locate(lane.vertices, count, lane.pieces, 0);
            lane.apply(step, mode, layer, lane.pieces);
          });
    }
  }

  private Resident[] resident(Direction direction) {
    return loaded.computeIfAbsent(
        layers.stack.shape().stored(direction),
        stored -> Arrays.stream(layers.of(stored)).map(this::load).toArray(Resident[]::new));
  }

  private Resident load(Layer layer) {
    long[] stripes = layer.lists.load(crew.workers);
    long[] weights = layer.weighted ? layer.lists.loadWeights(crew.workers) : stripes;
    // A list inside its entry looks at stripe 0, so there must be one.
    int length = Math.max(1, stripes.length);
    return new Resident(layer, Arrays.copyOf(stripes, length), Arrays.copyOf(weights, length));
  }

  /** A layer whose stripes are all checked and mapped. */
  private static final class Resident {
    final Layer layer;
    private final long[] stripes;
    private final long[] weights;

    Resident(Layer layer, long[] stripes, long[] weights) {
      this.layer = layer;
      this.stripes = stripes;
      this.weights = weights;
    }

    /**
     * Finds the lists of vertices; empty ones get a piece if {@code keepEmpty} is 1. Whether a list
     * is empty or inside its entry cannot be predicted, so masks stand in for branches.
     */
    void locate(int[] vertices, int count, Pieces into, int keepEmpty) {
      int size = 0;
      for (int i = 0; i < count; i++) {
        int entry = layer.entry(vertices[i]);
        if (entry < 0) {
          into.counts[size] = 0;
          size += keepEmpty;
          continue;
        }
        long at = layer.at(entry);
        int degree = IndexEntry.degree(at);
        int outside = (IndexEntry.INLINE - degree) >> 31;
        int stripe = IndexEntry.stripe(at) & outside;
        long offset = IndexEntry.offset(at);
        into.vertices[size] = vertices[i];
        into.counts[size] = degree;
        into.lists[size] = select(outside, stripes[stripe] + offset, IndexEntry.inline(at));
        if (layer.weighted) {
          into.weights[size] =
              select(outside, weights[stripe] + 2 * offset, layer.inlineWeights(entry));
        }
        size += -degree >>> 31 | keepEmpty;
      }
      into.size = size;
    }

    private static long select(long mask, long ifSet, long ifClear) {
      return (ifSet & mask) | (ifClear & ~mask);
    }
  }
}
