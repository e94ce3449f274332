package dev.varve.spark;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.SparkSession;

/** Cuts the parts of a table into slices of about equal size. It runs on the driver. */
final class Slicer {
  /** A task has to open its part, which a smaller slice is not worth. */
  private static final long SMALLEST_SLICE = 1 << 12;

  /** About as many edges as fit in the 128 MiB of Parquet that Spark gives a task. */
  private static final long LARGEST_SLICE = 1 << 24;

  /** A core gets more than one slice only if each is at least this large. */
  private static final long SHORT_TASK = 1 << 20;

  private static final int FEW_ROUNDS = 8;

  private final OptionalInt wanted;
  private final Map<StorePart, EdgeHistogram> censuses = new ConcurrentHashMap<>();

  /** What a query reads of one part. */
  interface Share {
    long size();

    long[] cuts(int slices);
  }

  Slicer(OptionalInt wanted) {
    this.wanted = wanted;
  }

  List<Slice> slice(Query query) {
    KeyFilter filter = query.keyFilter();
    List<Share> shares =
        query.graph().parts().parallelStream()
            .map(part -> share(part, query.content(), filter))
            .toList();
    long total = shares.stream().mapToLong(Share::size).sum();
    double sliceSize = (double) total / wanted.orElseGet(() -> defaultCount(total));
    // Many short lists take longer than a few long ones, and the slowest tasks should go first.
    // Events stay in the order of time.
    boolean ofLists = query.content() != Content.EVENTS;
    return IntStream.range(0, shares.size())
        .parallel()
        .filter(part -> shares.get(part).size() > 0)
        .boxed()
        .flatMap(part -> slice(part, shares.get(part), sliceSize).stream())
        .sorted(Comparator.comparingInt(slice -> ofLists ? slice.firstId() - slice.endId() : 0))
        .toList();
  }

  private static List<Slice> slice(int part, Share share, double sliceSize) {
    int slices = (int) Math.clamp(Math.round(share.size() / sliceSize), 1, share.size());
    long[] cuts = share.cuts(slices);
    return IntStream.range(0, cuts.length - 1)
        .mapToObj(i -> new Slice(part, cuts[i], cuts[i + 1]))
        .toList();
  }

  private Share share(StorePart part, Content content, KeyFilter filter) {
    try (OpenPart open = OpenPart.open(part)) {
      if (content == Content.VERTICES) {
        int count =
            filter.candidates(open.keys).map(ids -> ids.length).orElse(open.keys.vertexCount());
        return new Vertices(part, count);
      } else if (content == Content.EVENTS) {
        return new EventShare(part, open.layers.events().count());
      }
      return new Edges(
          part,
          filter
              .candidates(open.keys)
              .map(ids -> EdgeHistogram.of(open, ids))
              .orElseGet(() -> censuses.computeIfAbsent(part, _ -> EdgeHistogram.ofAll(open))));
    }
  }

  /** Gives every core the same number of slices: a few, so that all finish together. */
  private static int defaultCount(long size) {
    int cores = SparkSession.active().sparkContext().defaultParallelism();
    long few = Math.min(FEW_ROUNDS, size / (cores * SHORT_TASK));
    long rounds = Math.max(few, Math.ceilDiv(size, cores * LARGEST_SLICE));
    return Math.clamp(Math.min(rounds * cores, size / SMALLEST_SLICE), 1, Request.MAX_PARTITIONS);
  }

  private record Vertices(StorePart part, long size) implements Share {
    @Override
    public long[] cuts(int slices) {
      return LongStream.rangeClosed(0, slices)
          .map(cut -> Slice.start((int) (cut * part.ids() / slices)))
          .toArray();
    }
  }

  private record Edges(StorePart part, EdgeHistogram histogram) implements Share {
    @Override
    public long size() {
      return histogram.total();
    }

    @Override
    public long[] cuts(int slices) {
      try (OpenPart open = OpenPart.open(part)) {
        return histogram.cuts(open, slices);
      }
    }
  }
}
