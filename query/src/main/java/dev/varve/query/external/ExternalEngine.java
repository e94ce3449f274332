package dev.varve.query.external;

import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.VarveException;
import dev.varve.platform.Resources;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.memory.Pages;
import dev.varve.query.disk.DirectReader;
import dev.varve.query.disk.ReadAhead;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.StackLists;
import dev.varve.query.lists.Volume;
import dev.varve.query.loops.EdgeEngine;
import dev.varve.query.loops.EdgeRound;
import dev.varve.query.loops.ListMaps;
import dev.varve.query.loops.VertexMaps;
import dev.varve.query.loops.Workspace;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.Columns;
import dev.varve.query.state.VertexSet;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * V-Part's edgeMap. It first streams the sources' state once, to update their mirrors. Then each
 * partition in turn has its targets' state in memory, while its mirrors and edges stream past. A
 * round with few edges, or with weights, sends {@link Messages} instead.
 */
public final class ExternalEngine implements EdgeEngine {
  /** A message costs about as much as this many edges of a partition. */
  private static final int COST_OF_A_MESSAGE = 16;

  /** Partitions that are down to this part of the possible width are not worth writing again. */
  private static final int NARROWEST = 4;

  /**
   * How the budget is used.
   *
   * @param window for how many vertices the state fits in memory
   * @param width how many a new partition has, which is no more
   * @param blockBytes the size of a new piece of edges
   * @param mirrorBytes how much of the mirrors may be in memory, and as much of the messages
   */
  public record Sizes(int window, int width, int blockBytes, long mirrorBytes) {}

  /** Where the edges come from. The reader must be closed before the engine is. */
  public record Edges(StackLists layers, ListSource source, ListMaps lists, DirectReader reader) {}

  private final Sizes sizes;
  private final Edges edges;
  private final Workspace workspace;
  private final Columns columns;
  private final int bound;
  private final Path scratch;
  private final ListBatch[] batches;
  private final Messages messages;
  private final Resources resources = new Resources();
  private final Map<Direction, Mirrors> opened = new EnumMap<>(Direction.class);
  private long written;
  private long extraBytes;

  public ExternalEngine(Sizes sizes, Edges edges, VertexMaps maps, int bound, Path scratch) {
    this.sizes = sizes;
    this.edges = edges;
    this.bound = bound;
    this.scratch = scratch;
    workspace = maps.workspace();
    columns = maps.columns();
    batches = new ListBatch[workspace.team.size()];
    Arrays.setAll(batches, _ -> new ListBatch(false));
    messages =
        resources.add(
            new Messages(maps, bound, sizes.window, sizes.mirrorBytes, scratch), Messages::close);
  }

  @Override
  public void edgeMap(EdgeRound round, Direction direction) {

    long sent =
        Volume.of(round.frontier, edges.layers.degrees(direction), batches[0].vertices).records();
    if (edges.layers.weighted || sent * COST_OF_A_MESSAGE < edges.layers.stack.records()) {
      messages.edgeMap(
          round,
          edges.source,
          direction,
          edges.source.plan(direction, round.frontier, round).work());
      return;
    }
    Mirrors mirrors = opened.computeIfAbsent(direction, this::open);
    long[] sources = round.bits();
    boolean[] active = mirrors.update(round, workspace, columns);
    for (int partition = 0; partition < active.length; partition++) {
      if (active[partition]) {
        List<Partitions.Piece> pieces =
            mirrors.partitions.pieces.get(partition).stream()
                .filter(piece -> hasAny(sources, piece))
                .toList();
        columns.admit(mirrors.partitions.contents.width());
        stream(round, direction, mirrors, pieces);
      }
    }
  }

  @Override
  public Traffic traffic() {
    return new Traffic(edges.reader.bytesRead(), written + messages.bytesWritten(), extraBytes);
  }

  @Override
  public void close() {
    resources.close();
  }

  private Mirrors open(Direction direction) {
    KeptPartitions kept = kept(direction);
    Partitions partitions =
        kept.find(this::suits)
            .orElseGet(
                () -> {
                  Partitions made = kept.write(scratch, file -> partition(direction, file));
                  written += made.file.size();
                  edges.reader.direct(made.file.file()).dropCache();
                  return made;
                });
    resources.add(partitions, Partitions::close);
    extraBytes += partitions.extraBytes();
    Pages values = resources.add(Pages.onDisk(scratch, partitions.mirrorBytes()), Pages::discard);
    return new Mirrors(partitions, values, sizes.mirrorBytes);
  }

  private KeptPartitions kept(Direction direction) {
    return KeptPartitions.of(edges.layers.stack.runs().getLast(), direction);
  }

  private boolean suits(Partitions.Contents contents) {
    int width = Math.min(bound, contents.width());
    return contents.bound() == bound
        && width <= sizes.window
        && (long) NARROWEST * width >= Math.min(bound, sizes.width)
        && contents.blockBytes() <= edges.reader.depth().loadBytes();
  }

  private void partition(Direction direction, CheckedFileWriter file) {
    columns.evict();
    try (Partitioner partitioner = new Partitioner(file, bound, sizes, columns, batches.length)) {
      long asked = workspace.records();
      edges.lists.visit(VertexSet.full(this, bound), List.of(direction), partitioner, null);
      // The algorithm has not asked for these.
      workspace.worker(0).records -= workspace.records() - asked;
      partitioner.finish();
    }
  }

  private void stream(
      EdgeRound round, Direction direction, Mirrors mirrors, List<Partitions.Piece> pieces) {
    Team team = workspace.team;
    CheckedFile file = mirrors.partitions.file;
    boolean shared =
        team.shares(pieces.stream().mapToLong(Partitions.Piece::bytes).sum() / Integer.BYTES);
    AtomicInteger next = new AtomicInteger();
    Team.Task task =
        (worker, _) -> {
          ReadAhead ahead = edges.reader.readAhead(worker);
          for (int index; (index = next.getAndIncrement()) < pieces.size(); ahead.submit()) {
            team.check();
            Partitions.Piece piece = pieces.get(index);
            long start = ahead.load().read(file, piece.offset(), piece.bytes());
            ahead.load().then(() -> send(worker, round.bits(), mirrors, piece, start));
          }
          ahead.drain();
        };
    try {
      workspace.posting(round, shared, () -> team.forEach(shared ? team.size() : 1, shared, task));
    } catch (DamageException e) {
      kept(direction).discard(mirrors.partitions);
      throw new VarveException(
          e.getMessage() + "; it has only a copy of edges, which the next run writes again", e);
    }
  }

  /** Sends the mirrors' values along the records of a piece, which is at an address. */
  private void send(
      int number, long[] sources, Mirrors mirrors, Partitions.Piece piece, long start) {
    mirrors.partitions.file.check(piece.offset(), start, piece.bytes());
    Workspace.Worker worker = workspace.worker(number);
    ListBatch batch = batches[number];
    for (long record = start, end = start + piece.bytes(); record < end; ) {
      int count = Partitions.targets(record);
      long list = record + Partitions.HEADER_BYTES;
      if (VertexSet.contains(sources, Partitions.source(record))) {
        worker.values[batch.size] = mirrors.value(piece.partition(), record);
        batch.add(batch.size, list, 0, count);
      }
      record = list + 4L * count;
      if (batch.isFull() || record >= end) {
        worker.records += batch.records();
        worker.outbox.send(batch, worker.values);
        batch.size = 0;
      }
    }
    mirrors.passed(piece);
  }

  private static boolean hasAny(long[] bits, Partitions.Piece piece) {
    for (int word = piece.first() >>> 6; word <= piece.last() >>> 6; word++) {
      if (bits[word] != 0) {
        return true;
      }
    }
    return false;
  }
}
