package dev.varve.query.engine;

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
            lane.warm(lane.pieces, resident.layer.weighted);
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
    return loaded.computeIfAbsent(layers.stack.shape().stored(direction), this::load);
  }

  private Resident[] load(Direction stored) {
    Layer[] all = layers.of(stored);
    Resident[] residents = new Resident[all.length];
    for (int i = 0; i < all.length; i++) {
      residents[i] = new Resident(all[i], crew.workers);
      all[i].holes =
          Holes.of(
              all[i],
              layers.stack.runs().getLast(),
              stored == Direction.OUT ? i : ~i,
              bound,
              crew.workers);
    }
    return residents;
  }
}
