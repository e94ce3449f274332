package dev.varve.query.disk;

import dev.varve.chunkstore.Level;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.query.lists.Layer;
import dev.varve.query.lists.Layers;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.Volume;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The lists of runs that are read from disk.
 *
 * <p>{@code binned} (Blaze) reads the pages of the frontier's lists, and keeps nothing. {@code
 * chunks} (ChunkGraph) adds buffers for whole chunks, and pulls when the listeners' lists are the
 * cheaper ones to read.
 */
public final class DiskSource implements ListSource {
  /** Binning an edge costs about as much again as reading it. */
  private static final int PUSH_PENALTY = 2;

  /** A push counts as wide when it has a vertex for this many of the smallest chunks. */
  private static final int WIDE = 4;

  /** A list on disk costs as much as this many edges, beside its own. */
  private static final int LIST_WORK = 64;

  /** Asking every vertex whether it listens costs as much as reading this many bytes for each. */
  private static final int SCANNED_BYTES = 16;

  /**
   * How the source reads.
   *
   * @param buffers makes the chunk buffers. That comes late, so that the algorithm can take spare
   *     memory first
   * @param lanes how many workers read at once
   */
  public record Setup(Supplier<ChunkBuffers> buffers, boolean pulls, int lanes) {}

  private final Layers layers;
  private final Team team;
  private final DirectReader reader;
  private final int bound;
  private final Setup setup;
  private final StripeReader[] readers;
  private final Map<List<Direction>, WholeListReader> whole = new HashMap<>();
  private @Nullable ChunkBuffers buffers;
  private @Nullable Direction indexed;
  private boolean precached;

  /** Takes the reader over. The stack has at least one run. */
  public DiskSource(Layers layers, Team team, DirectReader reader, int bound, Setup setup) {
    this.layers = layers;
    this.team = team;
    this.reader = reader;
    this.bound = bound;
    this.setup = setup;
    readers = new StripeReader[team.size()];
    Arrays.setAll(readers, worker -> new StripeReader(reader, worker));
  }

  @Override
  public Pass plan(Direction direction, VertexSet frontier, Targets targets) {
    Pass pull = new Pass(true, bound + layers.stack.records());
    if (setup.pulls && targets.isFromAll()) {
      return pull;
    }
    Volume sources = Volume.of(frontier, use(direction), readers[0].vertices);
    return setup.pulls && isPullingCheaper(direction, sources, targets)
        ? pull
        : new Pass(false, sources.records() + LIST_WORK * sources.vertices());
  }

  @Override
  public void read(Direction direction, VertexSet vertices, long work, Sink<ListBatch> sink) {
    Layer[] all = use(direction);
    if (!precached && !vertices.isRange()) {
      precache(buffers().of(all[0]), vertices.size());
    }
    for (Layer layer : all) {
      StripeScan scan = new StripeScan(layer, buffers().of(layer), team, readers, work, sink);
      if (vertices.isSparse()) {
        scan.sparse(vertices, setup.lanes);
      } else {
        scan.dense(vertices::keep, setup.lanes);
      }
    }
    buffers().endPass();
  }

  @Override
  public void scan(Direction direction, Targets targets, long work, Sink<ListBatch> sink) {
    for (Layer layer : use(direction)) {
      new StripeScan(layer, buffers().of(layer), team, readers, work, sink)
          .dense(targets::keep, setup.lanes);
    }
    buffers().endPass();
  }

  @Override
  public void readWhole(List<Direction> directions, VertexSet vertices, Sink<WholeLists> sink) {
    layers.trim();
    whole
        .computeIfAbsent(
            directions, _ -> new WholeListReader(layers, directions, buffers(), reader, team))
        .read(vertices, sink);
    buffers().endPass();
  }

  @Override
  public long bytesRead() {
    return reader.bytesRead();
  }

  @Override
  public void close() {
    reader.close();
    if (buffers != null) {
      buffers.close();
    }
    layers.trim();
  }

  private boolean isPullingCheaper(Direction direction, Volume sources, Targets targets) {
    long pushing = PUSH_PENALTY * bytes(sources);
    long scanning = (long) SCANNED_BYTES * bound;
    if (pushing < scanning) {
      return false;
    }
    Layer[] reverse = layers.of(direction.reverse());
    Volume listeners = Volume.of(targets, reverse, bound, Integer.MAX_VALUE, readers[0].vertices);
    indexed = layers.stack.shape().directed() ? null : indexed;
    return scanning + bytes(listeners) < pushing;
  }

  /** Estimates what is read: each list brings the rest of a page, up to the short lists' all. */
  private long bytes(Volume volume) {
    long shortLists = layers.stack.records() * Integer.BYTES / 4;
    return volume.records() * Integer.BYTES + Math.min(shortLists, volume.vertices() * Memory.PAGE);
  }

  /**
   * IOE-Order's static cache. The shortest lists lie last, and a traversal would come back to their
   * chunks in every round for a few bytes. So before the first wide push, as many as fill most of
   * their buffer are read in one go and kept.
   */
  private void precache(CachedStripe[] stripes, long sources) {
    List<CachedStripe> lowest =
        Arrays.stream(stripes).filter(cached -> cached.stripe.level() == Level.L0).toList();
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
        readers[0].preload(lowest.get(i), (long) chunk * buffer.chunkBytes, buffer.chunkBytes);
      }
    }
    readers[0].drain(_ -> {});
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

  private ChunkBuffers buffers() {
    if (buffers == null) {
      buffers = setup.buffers.get();
    }
    return buffers;
  }
}
