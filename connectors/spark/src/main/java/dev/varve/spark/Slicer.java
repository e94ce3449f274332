package dev.varve.spark;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.SparkSession;

/** Cuts the shards of a table into slices of about equal size. It runs on the driver. */
final class Slicer {
  /** A task has to open its shard, which a smaller slice is not worth. */
  private static final long SMALLEST_SLICE = 1 << 12;

  /** About as many edges as fit in the 128 MiB of Parquet that Spark gives a task. */
  private static final long LARGEST_SLICE = 1 << 24;

  /** A core gets more than one slice only if each is at least this large. */
  private static final long SHORT_TASK = 1 << 20;

  private static final int FEW_ROUNDS = 8;

  private final OptionalInt wanted;
  private final Map<Shard, EdgeHistogram> censuses = new ConcurrentHashMap<>();

  /** The part of a shard that a query reads. */
  interface Share {
    long size();

    long[] cuts(int parts);
  }

  Slicer(OptionalInt wanted) {
    this.wanted = wanted;
  }

  List<Slice> slice(Query query) {
    KeyFilter filter = query.keyFilter();
    List<Share> shares =
        query.graph().shards().parallelStream()
            .map(shard -> share(shard, query.content(), filter))
            .toList();
    long total = shares.stream().mapToLong(Share::size).sum();
    double sliceSize = (double) total / wanted.orElseGet(() -> defaultCount(total));
    // Many short lists take longer than a few long ones, and the slowest tasks should go first.
    // Events stay in the order of time.
    boolean ofLists = query.content() != Content.EVENTS;
    return IntStream.range(0, shares.size())
        .parallel()
        .filter(shard -> shares.get(shard).size() > 0)
        .boxed()
        .flatMap(shard -> slice(shard, shares.get(shard), sliceSize).stream())
        .sorted(Comparator.comparingInt(slice -> ofLists ? slice.firstId() - slice.endId() : 0))
        .toList();
  }

  private static List<Slice> slice(int shard, Share share, double sliceSize) {
    int parts = (int) Math.clamp(Math.round(share.size() / sliceSize), 1, share.size());
    long[] cuts = share.cuts(parts);
    return IntStream.range(0, cuts.length - 1)
        .mapToObj(i -> new Slice(shard, cuts[i], cuts[i + 1]))
        .toList();
  }

  private Share share(Shard shard, Content content, KeyFilter filter) {
    try (OpenShard open = OpenShard.open(shard)) {
      if (content == Content.VERTICES) {
        int count =
            filter.candidates(open.keys).map(ids -> ids.length).orElse(open.keys.vertexCount());
        return new Vertices(shard, count);
      } else if (content == Content.EVENTS) {
        return new EventShare(shard, open.layers.events().count());
      }
      return new Edges(
          shard,
          filter
              .candidates(open.keys)
              .map(ids -> EdgeHistogram.of(open, ids))
              .orElseGet(() -> censuses.computeIfAbsent(shard, _ -> EdgeHistogram.ofAll(open))));
    }
  }

  /** Gives every core the same number of slices: a few, so that all finish together. */
  private static int defaultCount(long size) {
    int cores = SparkSession.active().sparkContext().defaultParallelism();
    long few = Math.min(FEW_ROUNDS, size / (cores * SHORT_TASK));
    long rounds = Math.max(few, Math.ceilDiv(size, cores * LARGEST_SLICE));
    return Math.clamp(Math.min(rounds * cores, size / SMALLEST_SLICE), 1, Request.MAX_PARTITIONS);
  }

  private record Vertices(Shard shard, long size) implements Share {
    @Override
    public long[] cuts(int parts) {
      return LongStream.rangeClosed(0, parts)
          .map(part -> Slice.start((int) (part * shard.ids() / parts)))
          .toArray();
    }
  }

  private record Edges(Shard shard, EdgeHistogram histogram) implements Share {
    @Override
    public long size() {
      return histogram.total();
    }

    @Override
    public long[] cuts(int parts) {
      try (OpenShard open = OpenShard.open(shard)) {
        return histogram.cuts(open, parts);
      }
    }
  }
}
