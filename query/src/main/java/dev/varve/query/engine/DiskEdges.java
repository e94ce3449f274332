package dev.varve.query.engine;

import dev.varve.chunkstore.Level;
import dev.varve.core.Direction;
import dev.varve.platform.Memory;
import dev.varve.query.Engine;
import dev.varve.query.ListFunction;
import dev.varve.query.engine.ChunkBuffers.Shelf;
import dev.varve.query.state.Space;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The two engines that keep vertex state in memory and read edges from disk.
 *
 * <p>{@code binned} (Blaze) reads the pages of the frontier's lists, pushes through the bins, and
 * keeps nothing. {@code chunks} (ChunkGraph) adds buffers for whole chunks, and pulls when the
 * listeners' lists are the cheaper ones to read.
 */
final class DiskEdges implements Edges {
  /** Binning an edge costs about as much again as reading it. */
  private static final int PUSH_PENALTY = 2;

  /** A push counts as wide when it has a vertex for this many of the smallest chunks. */
  private static final int WIDE = 4;

  private final Plan plan;
  private final Layers layers;
  private final Crew crew;
  private final Space space;
  private final boolean pulls;
  private final Reading reading;
  private final Pipeline[] pipes;
  private @Nullable ChunkBuffers buffers;
  private @Nullable Direction indexed;
  private boolean precached;

  DiskEdges(Plan plan, Layers layers, Crew crew, Space space, boolean topDown) {
    this.plan = plan;
    this.layers = layers;
    this.crew = crew;
    this.space = space;
    pulls = plan.engine() == Engine.CHUNKS && !topDown;
    reading = new Reading(crew.threads(), plan.depth());
    pipes = new Pipeline[crew.threads()];
    Arrays.setAll(pipes, number -> new Pipeline(reading, crew.lane(number)));
  }

  @Override
  public void edgeMap(Step step, Direction direction) {
    if (pulls && (step.fromAll || isPullingCheaper(step, direction))) {
      boolean shared = crew.shares(plan.bound() + layers.stack.records());
      for (Layer layer : use(direction.reverse())) {
        sweep(step, Lane.Mode.PULL_SHARED, layer).dense(shared);
      }
    } else {
      push(step, use(direction));
    }
    buffers().endPass();
  }

  @Override
  public void listMap(VertexSet vertices, List<Direction> directions, ListFunction function) {
    layers.trim();
    new ListReader(layers, directions, buffers(), reading, crew).visit(vertices, function);
    buffers().endPass();
  }

  @Override
  public Traffic traffic() {
    return new Traffic(reading.bytesRead(), 0, 0);
  }

  @Override
  public void close() {
    reading.close();
    if (buffers != null) {
      buffers.close();
    }
    layers.trim();
  }

  private void push(Step step, Layer[] all) {
    Extent sources = Extent.ofFrontier(step, all, plan.bound(), crew.lane(0).vertices);
    boolean shared = crew.shares(sources.records() + 64 * sources.vertices());
    if (!precached && !step.fromAll) {
      precache(buffers().of(all[0]), sources.vertices());
    }
    crew.pushing(
        step,
        shared,
        () -> {
          for (Layer layer : all) {
            Sweep sweep = sweep(step, Lane.Mode.PUSH, layer);
            if (step.frontier.isSparse()) {
              sweep.sparse(shared);
            } else {
              sweep.dense(shared);
            }
          }
        });
  }

  private Sweep sweep(Step step, Lane.Mode mode, Layer layer) {
    return new Sweep(step, mode, layer, buffers().of(layer), crew, pipes);
  }

  private boolean isPullingCheaper(Step step, Direction direction) {
    int[] buffer = crew.lane(0).vertices;
    long pushing = cost(Extent.ofFrontier(step, use(direction), plan.bound(), buffer));
    long scanning = 16L * plan.bound();
    if (PUSH_PENALTY * pushing < scanning) {
      return false;
    }
    Extent targets = Extent.ofListeners(step, layers.of(direction.reverse()), plan.bound(), buffer);
    indexed = layers.stack.shape().directed() ? null : indexed;
    return scanning + cost(targets) < PUSH_PENALTY * pushing;
  }

  /**
   * Estimates the bytes to read: each list brings the rest of a page, up to the short lists' all.
   */
  private long cost(Extent extent) {
    long shortLists = layers.stack.records() * Integer.BYTES / 4;
    return extent.records() * Integer.BYTES + Math.min(shortLists, extent.vertices() * Memory.PAGE);
  }

  /**
   * IOE-Order's static cache. The shortest lists lie last, and a traversal would come back to their
   * chunks in every round for a few bytes. So before the first wide push, as many as fill most of
   * their buffer are read in one go and kept.
   */
  private void precache(Shelf[] shelves, long sources) {
    List<Shelf> lowest =
        Arrays.stream(shelves).filter(shelf -> shelf.stripe.level() == Level.L0).toList();
    ChunkBuffer buffer = lowest.isEmpty() ? null : lowest.getFirst().buffer;
    if (buffer == null
        || sources * WIDE < (long) lowest.size() * lowest.getFirst().table.length()) {
      return;
    }
    precached = true;
    int left = buffer.slots * 3 / 4;
    buffer.makeRoom(left);
    int[] firstChunks = new int[lowest.size()];
    for (int i = lowest.size() - 1; i >= 0; i--) {
      int chunks = lowest.get(i).table.length();
      firstChunks[i] = Math.max(0, chunks - left);
      left -= chunks - firstChunks[i];
      for (int chunk = firstChunks[i]; chunk < chunks; chunk++) {
        pipes[0].preload(lowest.get(i), (long) chunk * buffer.chunkBytes, buffer.chunkBytes);
      }
    }
    pipes[0].drain(pieces -> {});
    for (int i = 0; i < lowest.size(); i++) {
      for (int chunk = firstChunks[i]; chunk < lowest.get(i).table.length(); chunk++) {
        buffer.fix(lowest.get(i).table, chunk);
      }
    }
  }

  /** The budget has room for the index of one direction at a time. */
  private Layer[] use(Direction direction) {
    Direction stored = layers.stack.shape().stored(direction);
    if (indexed != stored) {
      layers.trim();
      indexed = stored;
    }
    return layers.of(stored);
  }

  /** Comes late, so that the algorithm can take spare memory first. */
  private ChunkBuffers buffers() {
    if (buffers == null) {
      buffers =
          plan.engine() == Engine.CHUNKS ? new ChunkBuffers(layers, space) : new ChunkBuffers();
    }
    return buffers;
  }
}
