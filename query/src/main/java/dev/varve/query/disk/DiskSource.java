package dev.varve.query.disk;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.RunLists;
import dev.varve.query.lists.StackLists;
import dev.varve.query.lists.Volume;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The lists of runs that are read from disk. It reads the pages of the frontier's lists (Blaze), or
 * pulls when the listeners' lists are the cheaper ones to read (ChunkGraph).
 */
public final class DiskSource implements ListSource {
  /** Binning an edge costs about as much again as reading it. */
  private static final int PUSH_PENALTY = 2;

  /** A list on disk costs as much as this many edges, beside its own. */
  private static final int LIST_WORK = 64;

  /** Asking every vertex whether it listens costs as much as reading this many bytes for each. */
  private static final int SCANNED_BYTES = 16;

  private final StackLists layers;
  private final Team team;
  private final DirectReader reader;
  private final int bound;
  private final boolean pulls;
  private final StripeReader[] readers;
  private final Map<RunLists, DiskLists> opened = new HashMap<>();

  private final Map<List<Direction>, WholeListReader> whole = new HashMap<>();

  /** Takes the reader over. The stack has at least one run. */
  public DiskSource(StackLists layers, Team team, DirectReader reader, int bound, boolean pulls) {
    this.layers = layers;
    this.team = team;
    this.reader = reader;
    this.bound = bound;
    this.pulls = pulls;
    readers = new StripeReader[team.size()];
    Arrays.setAll(readers, worker -> new StripeReader(reader, worker));
  }

  @Override
  public Pass plan(Direction direction, VertexSet frontier, Targets targets) {
    Pass pull = new Pass(true, bound + layers.stack.records());
    if (pulls && targets.isFromAll()) {
      return pull;
    }
    Volume sources = Volume.of(frontier, layers.degrees(direction), readers[0].vertices);
    return pulls && isPullingCheaper(direction, sources, targets)
        ? pull
        : new Pass(false, sources.records() + LIST_WORK * sources.vertices());
  }

  @Override
  public void read(Direction direction, VertexSet vertices, long work, Sink<ListBatch> sink) {
    reader.inPass(
        () -> {
          for (RunLists layer : layers.of(direction)) {
            if (vertices.isSparse()) {
              scanOf(layer, work, sink).sparse(vertices);
            } else {
              scanOf(layer, work, sink).dense(vertices::keep);
            }
          }
        });
  }

  @Override
  public void scan(Direction direction, Targets targets, long work, Sink<ListBatch> sink) {

    reader.inPass(
        () ->
            Stream.of(layers.of(direction))
                .forEach(layer -> scanOf(layer, work, sink).dense(targets::keep)));
  }

  @Override
  public void readWhole(List<Direction> directions, VertexSet vertices, Sink<WholeLists> sink) {
    WholeListReader lists =
        whole.computeIfAbsent(
            directions,
            _ ->
                new WholeListReader(
                    directions.stream()
                        .flatMap(direction -> Stream.of(layers.of(direction)))
                        .map(this::open)
                        .toArray(DiskLists[]::new),
                    directions.size(),
                    layers.mapped,
                    reader,
                    readers,
                    team));
    reader.inPass(() -> lists.read(vertices, sink));
  }

  @Override
  public long bytesRead() {
    return reader.bytesRead();
  }

  @Override
  public void close() {
    reader.close();
    Stream.of(readers).forEach(StripeReader::close);
    layers.mapped.drop();
  }

  private StripeScan scanOf(RunLists layer, long work, Sink<ListBatch> sink) {
    return new StripeScan(open(layer), team, readers, work, sink);
  }

  private DiskLists open(RunLists layer) {
    return opened.computeIfAbsent(layer, DiskLists::of);
  }

  private boolean isPullingCheaper(Direction direction, Volume sources, Targets targets) {
    long pushing = PUSH_PENALTY * bytes(sources);
    long scanning = (long) SCANNED_BYTES * bound;
    if (pushing < scanning) {
      return false;
    }

    return scanning
            + bytes(
                Volume.of(
                    targets,
                    layers.degrees(direction.reverse()),
                    bound,
                    Integer.MAX_VALUE,
                    readers[0].vertices))
        < pushing;
  }

  /** Estimates what is read: each list brings the rest of a page, up to the short lists' all. */
  private long bytes(Volume volume) {
    long shortLists = layers.stack.records() * Integer.BYTES / 4;
    return volume.records() * Integer.BYTES + Math.min(shortLists, volume.vertices() * Memory.PAGE);
  }
}
