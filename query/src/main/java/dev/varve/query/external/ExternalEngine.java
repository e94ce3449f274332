package dev.varve.query.external;

import dev.varve.core.Direction;
import dev.varve.core.VarveException;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Resources;
import dev.varve.platform.file.ScratchFile;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.disk.DirectReader;
import dev.varve.query.disk.ReadAhead;
import dev.varve.query.external.Partitions.Block;
import dev.varve.query.lists.ListBatch;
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
 * partition in turn has its targets' state in memory, while its mirrors and edges stream past.
 */
public final class ExternalEngine implements EdgeEngine {
  /**
   * How the budget is used.
   *
   * @param width how many vertices a partition has
   * @param blockBytes the size of a block of edges
   * @param mirrorBytes how much of the mirrors may be in memory
   */
  public record Sizes(int width, int blockBytes, long mirrorBytes) {}

  private final Sizes sizes;
  private final ListMaps lists;
  private final DirectReader reader;
  private final Workspace workspace;
  private final Columns columns;
  private final Path scratch;
  private final ListBatch[] batches;
  private final Resources resources = new Resources();
  private final Map<Direction, Mirrors> built = new EnumMap<>(Direction.class);
  private long written;

  /** The lists come through {@code reader}, which must be closed before this engine is. */
  public ExternalEngine(
      Sizes sizes, ListMaps lists, DirectReader reader, VertexMaps maps, Path scratch) {
    this.sizes = sizes;
    this.lists = lists;
    this.reader = reader;
    this.scratch = scratch;
    workspace = maps.workspace();
    columns = maps.columns();
    batches = new ListBatch[workspace.team.size()];
    Arrays.setAll(batches, _ -> new ListBatch(false));
  }

  @Override
  public void edgeMap(EdgeRound round, Direction direction) {
    Mirrors mirrors =
        built.computeIfAbsent(direction, _ -> build(direction, round.frontier.bound()));
    long[] sources = round.bits();
    boolean[] active = mirrors.update(round, workspace, columns);
    for (int partition = 0; partition < active.length; partition++) {
      if (active[partition]) {
        List<Block> blocks =
            mirrors.partitions.blocks.get(partition).stream()
                .filter(block -> hasAny(sources, block))
                .toList();
        columns.admit(mirrors.partitions.width);
        stream(round, mirrors, partition, blocks);
      }
    }
  }

  @Override
  public Traffic traffic() {
    long mirrors = built.values().stream().mapToLong(m -> m.partitions.extraBytes()).sum();
    return new Traffic(reader.bytesRead(), written, mirrors);
  }

  @Override
  public void close() {
    resources.close();
  }

  private Mirrors build(Direction direction, int bound) {
    columns.evict();
    DiskFile file = resources.add(ScratchFile.create(scratch), DiskFile::close);
    Partitions partitions = new Partitions(bound, sizes.width, file, columns);
    try (Partitioner partitioner =
        new Partitioner(partitions, columns, batches.length, sizes.blockBytes)) {
      long asked = workspace.records();
      lists.visit(VertexSet.full(this, bound), List.of(direction), partitioner);
      // The algorithm has not asked for these.
      workspace.worker(0).records -= workspace.records() - asked;
      written += partitioner.finish();
      reader.direct(file).dropCache();
      Pages values = resources.add(partitions.seal(partitioner.sources(), scratch), Pages::discard);
      return new Mirrors(partitions, values, sizes.mirrorBytes);
    }
  }

  private void stream(EdgeRound round, Mirrors mirrors, int partition, List<Block> blocks) {
    Team team = workspace.team;
    boolean shared = team.shares(blocks.stream().mapToLong(Block::bytes).sum() / Integer.BYTES);
    AtomicInteger next = new AtomicInteger();
    Team.Task task =
        (worker, _) -> {
          ReadAhead ahead = reader.readAhead(worker);
          for (int index; (index = next.getAndIncrement()) < blocks.size(); ) {
            team.check();
            Block block = blocks.get(index);
            long start =
                ahead.load().read(mirrors.partitions.file, block.position(), block.bytes());
            ahead.submit(
                () -> {
                  verify(mirrors.partitions.file, block, start);
                  send(worker, round.bits(), mirrors, partition, start, start + block.bytes());
                  mirrors.passed(partition, block);
                });
          }
          ahead.drain();
        };
    workspace.posting(round, shared, () -> team.forEach(shared ? team.size() : 1, shared, task));
  }

  /** Sends the mirrors' values along the records between two addresses. */
  private void send(
      int number, long[] sources, Mirrors mirrors, int partition, long start, long end) {
    Workspace.Worker worker = workspace.worker(number);
    ListBatch batch = batches[number];
    for (long record = start; record < end; ) {
      int count = Partitions.targets(record);
      long list = record + Partitions.HEADER_BYTES;
      if (VertexSet.contains(sources, Partitions.source(record))) {
        worker.values[batch.size] = mirrors.value(partition, record);
        batch.add(batch.size, list, 0, count);
      }
      record = list + 4L * count;
      if (batch.isFull() || record >= end) {
        worker.records += batch.records();
        worker.outbox.send(batch, worker.values);
        batch.size = 0;
      }
    }
  }

  private static void verify(DiskFile file, Block block, long start) {
    if (Memory.checksum(start, block.bytes()) != block.checksum()) {
      throw new VarveException(
          "the scratch file "
              + file.path()
              + " fails its checksum at offset "
              + block.position()
              + "; check the disk");
    }
  }

  private static boolean hasAny(long[] bits, Block block) {
    for (int word = block.first() >>> 6; word <= block.last() >>> 6; word++) {
      if (bits[word] != 0) {
        return true;
      }
    }
    return false;
  }
}
