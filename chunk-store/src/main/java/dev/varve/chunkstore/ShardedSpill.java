package dev.varve.chunkstore;

import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import java.util.List;
import java.util.stream.Stream;

/**
 * Builds a spill shard by shard. Each thread takes a shard from its records to the run's file, in
 * memory that its cache holds, so the work needs no order among the threads and no temporary file.
 */
final class ShardedSpill {
  private final RunBuilder builder;
  private final ShardedRecords source;
  private final Vertices vertices;
  private final RunWriter writer;

  private ShardedSpill(
      RunBuilder builder, ShardedRecords source, Vertices vertices, RunWriter writer) {
    this.builder = builder;
    this.source = source;
    this.vertices = vertices;
    this.writer = writer;
  }

  static Run build(RunBuilder builder, long id, ShardedRecords source, Vertices vertices) {
    try (RunWriter writer = new RunWriter(builder.files(), id, builder.workers(), List.of())) {
      ShardedSpill spill = new ShardedSpill(builder, source, vertices, writer);
      long loops = spill.write(Direction.OUT);
      if (builder.shape().directed()) {
        spill.write(Direction.IN);
      }
      return writer.finish(builder.shape(), vertices.ids(), vertices.retired(), loops);
    }
  }

  /** Writes the two sections of a direction, and returns the self-loops that they add. */
  private long write(Direction direction) {
    try (StreamedSection added = new StreamedSection(writer, builder.shape().weighted());
        StreamedSection removed = new StreamedSection(writer, false);
        Resources resources = new Resources()) {
      List<Worker> workers =
          Stream.generate(() -> new Worker(direction, added.writer(), removed.writer()))
              .limit(source.workers())
              .map(worker -> resources.add(worker, Worker::close))
              .toList();
      source.forEachShard(direction, (worker, shard) -> workers.get(worker).write(shard));
      added.finish(vertices.ids(), builder.workers());
      removed.finish(vertices.ids(), builder.workers());
      return workers.stream().mapToLong(worker -> worker.resolver.loops()).sum();
    }
  }

  private final class Worker implements AutoCloseable {
    private final ShardSorter sorter =
        new ShardSorter(source, vertices.ids(), builder.allowance() / source.workers());
    private final Resolver resolver;
    private final StreamedSection.Writer added;
    private final StreamedSection.Writer removed;

    Worker(Direction direction, StreamedSection.Writer added, StreamedSection.Writer removed) {
      resolver =
          new Resolver(
              builder.shape(),
              direction,
              vertices,
              Ranking.IDENTITY,
              new Resolver.Goal.LastWords());
      this.added = added;
      this.removed = removed;
    }

    void write(int shard) {
      sorter.sort(
          shard,
          (local, address, words) -> {
            int id = source.id(shard, local);
            resolver.resolve(id, address, words);
            added.add(id, resolver.added());
            removed.add(id, resolver.removed());
          });
    }

    @Override
    public void close() {
      sorter.close();
    }
  }
}
