package dev.varve.query.engine;

import dev.varve.core.Direction;
import dev.varve.core.VarveException;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Memory;
import dev.varve.platform.Pages;
import dev.varve.platform.Resources;
import dev.varve.platform.ScratchFile;
import dev.varve.query.engine.Partitions.Block;
import dev.varve.query.state.Space;
import dev.varve.query.state.VertexSet;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The {@code external} engine (V-Part). An edgeMap first streams the sources' state once, to update
 * their mirrors. Then each partition in turn has its targets' state in memory, while its mirrors
 * and edges stream past.
 */
final class ExternalEdges implements Edges {
  private final Plan plan;
  private final Layers layers;
  private final Crew crew;
  private final Space space;
  private final Path scratch;
  private final Reading reading;
  private final Resources resources = new Resources();
  private final Map<Direction, Mirrors> built = new EnumMap<>(Direction.class);
  private long written;

  ExternalEdges(Plan plan, Layers layers, Crew crew, Space space, Path scratch) {
    this.plan = plan;
    this.layers = layers;
    this.crew = crew;
    this.space = space;
    this.scratch = scratch;
    reading = new Reading(crew.threads(), plan.depth());
  }

  @Override
  public void edgeMap(Step step, Direction direction) {
    Mirrors mirrors = built.computeIfAbsent(direction, this::build);
    long[] sources = step.bits();
    boolean[] active = mirrors.update(step, step.frontier.toDense(), crew, space);
    for (int partition = 0; partition < active.length; partition++) {
      if (active[partition]) {
        List<Block> blocks =
            mirrors.partitions.blocks.get(partition).stream()
                .filter(block -> hasAny(sources, block))
                .toList();
        space.admit(mirrors.partitions.width);
        stream(new Visit(step, mirrors, partition), blocks);
      }
    }
  }

  @Override
  public Traffic traffic() {
    long mirrors = built.values().stream().mapToLong(m -> m.partitions.extraBytes()).sum();
    return new Traffic(reading.bytesRead(), written, mirrors);
  }

  @Override
  public void close() {
    try (resources) {
      reading.close();
    }
  }

  private Mirrors build(Direction direction) {
    space.evict();
    DiskFile file = resources.add(ScratchFile.create(scratch), DiskFile::close);
    Partitions partitions = new Partitions(plan.bound(), plan.window(), file, space);
    try (Partitioner partitioner =
        new Partitioner(partitions, space, crew.threads(), plan.blockBytes())) {
      long asked = crew.records();
      new ListReader(layers, List.of(direction), new ChunkBuffers(), reading, crew)
          .visit(VertexSet.full(this, plan.bound()), partitioner);
      // The algorithm has not asked for these.
      crew.lane(0).records -= crew.records() - asked;
      written += partitioner.finish();
      reading.direct(file).dropCache();
      Pages values = resources.add(partitions.seal(partitioner.sources(), scratch), Pages::discard);
      return new Mirrors(partitions, values, plan.mirrorWindow());
    }
  }

  /** Each lane keeps a block in flight for each of its buffers. */
  private void stream(Visit visit, List<Block> blocks) {
    boolean shared = crew.shares(blocks.stream().mapToLong(Block::bytes).sum() / Integer.BYTES);
    AtomicInteger next = new AtomicInteger();
    Crew.Task task =
        (lane, ignored) -> {
          int[] taken = new int[reading.depth.loads()];
          for (int load = 0; load < taken.length; load++) {
            taken[load] = request(lane, load, visit, blocks, next.getAndIncrement());
          }
          for (int load = 0; taken[load] < blocks.size(); load = (load + 1) % taken.length) {
            crew.check();
            reading.queue(lane).await(load);
            visit.send(lane, blocks.get(taken[load]), reading.buffer(lane, load));
            taken[load] = request(lane, load, visit, blocks, next.getAndIncrement());
          }
        };
    crew.pushing(visit.step, shared, () -> crew.forEach(shared ? crew.threads() : 1, shared, task));
  }

  private int request(Lane lane, int load, Visit visit, List<Block> blocks, int index) {
    if (index < blocks.size()) {
      Block block = blocks.get(index);
      int bytes = (int) Memory.align(block.bytes(), Memory.PAGE);
      DiskFile file = visit.mirrors.partitions.file;
      reading.read(lane, load, file, block.position(), reading.buffer(lane, load), bytes);
      reading.queue(lane).submit();
    }
    return index;
  }

  private static boolean hasAny(long[] bits, Block block) {
    for (int word = block.first() >>> 6; word <= block.last() >>> 6; word++) {
      if (bits[word] != 0) {
        return true;
      }
    }
    return false;
  }

  /** One step's work on one partition. */
  private record Visit(Step step, Mirrors mirrors, int partition) {
    void send(Lane lane, Block block, long start) {
      if (Memory.checksum(start, block.bytes()) != block.checksum()) {
        throw new VarveException(
            "the scratch file "
                + mirrors.partitions.file.path()
                + " fails its checksum at offset "
                + block.position()
                + "; check the disk");
      }
      long[] sources = step.bits();
      for (long record = start, list; record < start + block.bytes(); ) {
        int count = Partitions.targets(record);
        list = record + Partitions.HEADER_BYTES;
        if (VertexSet.contains(sources, Partitions.source(record))) {
          lane.values[lane.pieces.size] = mirrors.value(partition, record);
          lane.pieces.add(Partitions.source(record), list, 0, count);
          if (lane.pieces.isFull()) {
            lane.sendValues();
          }
        }
        record = list + 4L * count;
      }
      lane.sendValues();
      mirrors.passed(partition, block);
    }
  }
}
