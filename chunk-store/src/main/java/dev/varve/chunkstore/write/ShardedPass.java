package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.history.ShardedRecords;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Resolves the vertices of one direction shard by shard. Each thread takes a shard from its records
 * to its lists in memory that its cache holds, so the work needs no order among the threads, and a
 * spill no temporary file.
 */
final class ShardedPass {
  private final ShardedRecords source;
  private final Direction direction;
  private final int ids;
  private final long allowance;
  private final List<Resolver> resolvers;

  /** Is shown the lists of a vertex. */
  @FunctionalInterface
  private interface Sink {
    void accept(int worker, int id, Resolver lists);
  }

  private ShardedPass(
      RunBuilder builder,
      ShardedRecords source,
      Direction direction,
      Vertices vertices,
      Resolver.Goal goal) {
    this.source = source;
    this.direction = direction;
    ids = vertices.ids();
    allowance = builder.allowance() / source.workers();
    resolvers =
        Stream.generate(
                () -> new Resolver(builder.shape(), direction, vertices, Ranking.IDENTITY, goal))
            .limit(source.workers())
            .toList();
  }

  static Run spill(RunBuilder builder, long id, ShardedRecords source, Vertices vertices) {
    try (RunWriter writer = new RunWriter(builder.files(), id, builder.workers(), List.of())) {
      long loops = 0;
      for (Direction direction : builder.shape().directions()) {
        ShardedPass pass =
            new ShardedPass(builder, source, direction, vertices, new Resolver.Goal.LastWords());
        pass.write(builder, writer);
        loops += direction == Direction.OUT ? pass.sum(Resolver::loops) : 0;
      }
      return writer.finish(builder.shape(), vertices.ids(), vertices.retired(), loops);
    }
  }

  private void write(RunBuilder builder, RunWriter writer) {
    try (StreamedSection added =
            new StreamedSection(writer, builder.shape().weighted(), source.workers());
        StreamedSection removed = new StreamedSection(writer, false, source.workers())) {
      run(
          (worker, id, lists) -> {
            added.add(worker, id, lists.added());
            removed.add(worker, id, lists.removed());
          });
      added.finish(ids, builder.workers());
      removed.finish(ids, builder.workers());
    }
  }

  private void run(Sink sink) {
    try (Resources resources = new Resources()) {
      List<ShardSorter> sorters =
          resolvers.stream()
              .map(_ -> resources.add(new ShardSorter(source, ids, allowance), ShardSorter::close))
              .toList();
      source.forEachShard(
          direction,
          (worker, shard) -> {
            Resolver resolver = resolvers.get(worker);
            sorters
                .get(worker)
                .sort(
                    shard,
                    (local, address, words) -> {
                      resolver.resolve(source.id(shard, local), address, words);
                      sink.accept(worker, source.id(shard, local), resolver);
                    });
          });
    }
  }

  private long sum(ToLongFunction<Resolver> count) {
    return resolvers.stream().mapToLong(count).sum();
  }
}
