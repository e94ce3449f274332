package dev.varve.chunkstore.write;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunFiles;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventRecords;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSource;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.order.DegreeSort;
import dev.varve.chunkstore.order.LocalityOrder;
import dev.varve.chunkstore.order.Neighborhoods;
import dev.varve.chunkstore.order.OrderChoice;
import dev.varve.chunkstore.order.RecordCounts;
import dev.varve.chunkstore.write.Resolver.Goal;
import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Builds runs from histories. Each direction is resolved into staged lists, which are then placed
 * and written.
 *
 * @param allowance how many bytes of lists may be in memory
 */
public record RunBuilder(Shape shape, RunFiles files, Workers workers, long allowance) {
  /** Sizing and numbering the vertices is about this share of the work on a run. */
  private static final double NUMBERING = 0.2;

  /** Returns the same builder for a graph of another shape. */
  public RunBuilder of(Shape other) {
    return new RunBuilder(other, files, workers, allowance);
  }

  /** Builds a spill of events, in the ids of a renumbering if there is one. */
  public Run events(long id, Selection events, @Nullable Renumbering newIds) {
    try (EventScan scan = events.scan()) {
      return events(id, scan, events.lone(), newIds == null ? Ranking.IDENTITY : newIds.ranking());
    }
  }

  /** Does the same for events and lone vertices whose new ids are the ranks of {@code ids}. */
  public Run events(long id, EventScan events, BitSet lone, Ranking ids) {
    try (RunWriter writer = new RunWriter(files, id, workers, List.of())) {
      writer.writeEvents(
          file ->
              new SpilledEventsWriter(events, ids, shape.directed(), file)
                  .write(lone, workers, allowance));
      for (int section = 0; section < 2 * shape.directions().size(); section++) {
        writer.writeEmptySection();
      }
      return writer.finish(shape, 0, 0, 0);
    }
  }

  /**
   * Builds a base run of some events in which only some vertices have a rank, so that it takes no
   * time for the others. No run can lie above it.
   */
  public Run part(long id, EventScan events, BitSet ranked, Vertices vertices) {
    try (Resources resources = new Resources()) {
      IntArray ids =
          resources.add(IntArray.of(ranked.cardinality(), ranked.stream()), IntArray::close);
      int ranks = (int) ids.length();
      History records =
          new EventRecords(
              events, Ranking.ofSome(vertices.ids(), ranks, ids.address()), shape.weighted());
      Build build = new Build(id, records, Vertices.NONE, null, resources);
      build.writer.writeRanking(Order.NONE, null, ids);
      for (Direction direction : shape.directions()) {
        superviseWriting(direction);
        try (IdTable sizes = IdTable.dense(ranks)) {
          records.addSizes(direction, sizes);
          build.writeWhole(
              direction, sizes, Ranking.IDENTITY, new BaseFormat(Order.NONE, false), _ -> 0);
        }
      }
      return build.writer.finish(shape, vertices.ids(), vertices.retired(), build.loops);
    }
  }

  /** Builds a base run: the graph that {@code history} makes of an empty one. */
  public Run base(long id, History history, Vertices vertices, BaseFormat format) {
    return base(id, history, vertices, format, null);
  }

  /** Does the same, in the ids of a renumbering of {@code vertices} if there is one. */
  public Run base(
      long id,
      History history,
      Vertices vertices,
      BaseFormat format,
      @Nullable Renumbering newIds) {
    try (Resources resources = new Resources()) {
      Supervision.step(0, NUMBERING);
      Build build = new Build(id, history, vertices, newIds, resources);
      IdTable out = resources.add(IdTable.dense(vertices.ids()), IdTable::close);
      IdTable in =
          shape.directed() ? resources.add(IdTable.dense(vertices.ids()), IdTable::close) : out;
      history.addSizes(Direction.OUT, out);
      if (shape.directed()) {
        history.addSizes(Direction.IN, in);
      }
      RecordCounts counts = new RecordCounts(out, in);
      Order chosen =
          switch (format.order()) {
            case AUTO -> {
              try (Neighborhoods graph = new Neighborhoods(history, shape)) {
                yield OrderChoice.of(graph, counts, vertices.ids());
              }
            }
            // Compressed lists lie in the order of their ranks, so only a numbering can bring them
            // together.
            case BFS, IOE -> format.compressed() ? Order.LOCALITY : format.order();
            case NONE, DEGREE, LOCALITY -> format.order();
          };
      Ranking ranking = build.rank(chosen, counts);
      for (Direction direction : shape.directions()) {
        superviseWriting(direction);
        IntArray other = counts.of(direction.reverse());
        build.writeWhole(
            direction,
            counts.table(direction),
            ranking,
            new BaseFormat(chosen, format.compressed()),
            rank -> other.get(ranking.id(rank)));
      }
      return build.finish();
    }
  }

  /**
   * Builds an upper run: what {@code history} really changes in {@code below}, which is not empty.
   */
  public Run upper(long id, History history, Vertices vertices, RunStack below) {
    try (Resources resources = new Resources()) {
      Build build = new Build(id, history, vertices, null, resources);
      try (IdTable sizes = sizes(history, Direction.OUT, vertices);
          IdTable losing = new IdTable(vertices.ids())) {
        build.writeDifferences(sizes, below.ranking(), differences(below, vertices, sizes, losing));
      }
      return build.finish();
    }
  }

  /** Builds a spill, which reads nothing but {@code history}. */
  public Run spill(long id, History history, Vertices vertices) {
    return spill(id, history, vertices, null);
  }

  /** Does the same, in the ids of an earlier renumbering if there is one. */
  public Run spill(long id, History history, Vertices vertices, @Nullable Renumbering newIds) {
    try (Resources resources = new Resources()) {
      Build build = new Build(id, history, vertices, newIds, resources);
      for (Direction direction : shape.directions()) {
        try (IdTable sizes = sizes(history, direction, vertices)) {
          build.writeLastWords(direction, sizes);
        }
      }
      return build.finish();
    }
  }

  /** Returns how many edges {@code below} has after {@code history}. It writes nothing. */
  public long countEdges(History history, Vertices vertices, RunStack below) {
    try (IdTable sizes = sizes(history, Direction.OUT, vertices);
        IdTable losing = new IdTable(vertices.ids())) {
      Goal goal =
          below.runs().isEmpty() ? new Goal.Whole() : differences(below, vertices, sizes, losing);
      Pass.Input input = new Pass.Input(history, Direction.OUT, shape.weighted(), sizes);
      try (Pass pass = pass(input, vertices, below.ranking(), false, goal)) {
        pass.count();
        return shape.edges(below.records() + pass.net(), below.loops() + pass.loops());
      }
    }
  }

  /** The directions share what numbering the vertices leaves of the work. */
  private void superviseWriting(Direction direction) {
    double each = (1 - NUMBERING) / shape.directions().size();
    double from = NUMBERING + each * shape.directions().indexOf(direction);
    Supervision.step(from, from + each);
  }

  private Goal differences(RunStack below, Vertices vertices, IdTable sizes, IdTable losing) {
    return Goal.Differences.from(
        below, Direction.OUT, vertices, sizes, losing, allowance / workers.count());
  }

  private Pass pass(
      Pass.Input input, Vertices vertices, Ranking ranking, boolean dense, Goal goal) {
    return new Pass(
        input,
        ranking,
        dense,
        workers,
        allowance,
        () -> new Resolver(shape, input.direction(), vertices, ranking, goal));
  }

  private static IdTable sizes(RecordSource source, Direction direction, Vertices vertices) {
    try (Resources onFailure = new Resources()) {
      IdTable sizes = onFailure.add(new IdTable(vertices.ids()), IdTable::close);
      source.addSizes(direction, sizes);

      onFailure.keep();
      return sizes;
    }
  }

  /** One run under construction. */
  private final class Build {
    private final long id;
    private final History history;
    private final Vertices vertices;
    private final @Nullable Renumbering newIds;
    private final Resources resources;
    private final List<Scratch> scratch = new ArrayList<>();
    private final RunWriter writer;
    private long loops;
    private int stagings;

    Build(
        long id,
        History history,
        Vertices vertices,
        @Nullable Renumbering newIds,
        Resources resources) {
      this.newIds = newIds;
      this.id = id;
      this.history = history;
      this.vertices = vertices;
      this.resources = resources;
      for (int i = 0; i < 2 * workers.count(); i++) {
        scratch.add(resources.add(new Scratch(), Scratch::close));
      }
      writer = resources.add(new RunWriter(files, id, workers, scratch), RunWriter::close);
    }

    /** Numbers the vertices that are not retired. */
    Ranking rank(Order order, RecordCounts counts) {
      IntArray idOfRank = resources.add(arrange(order, counts), IntArray::close);
      IntArray rankOfId = resources.add(new IntArray(vertices.ids()), IntArray::close);
      for (int place = 0; place < vertices.retired(); place++) {
        rankOfId.set(vertices.retiredAt().applyAsInt(place), -1);
      }
      for (int rank = 0; rank < idOfRank.length(); rank++) {
        rankOfId.set(idOfRank.get(rank), rank);
      }
      if (newIds == null) {
        writer.writeRanking(order, rankOfId, idOfRank);
      } else {
        writeRenumbered(order, idOfRank, newIds);
      }
      return new Ranking(
          vertices.ids(), (int) idOfRank.length(), rankOfId.address(), idOfRank.address());
    }

    void writeWhole(
        Direction direction,
        IdTable sizes,
        Ranking ranking,
        BaseFormat format,
        IntUnaryOperator popularity) {
      try (Pass pass = pass(history, direction, sizes, ranking, new Goal.Whole());
          Staging lists = staging(pass.entries(), pass.records(), shape.weighted());
          Staging none = staging(0, 0, false)) {
        stage(direction, pass, lists, none);
        switch (format.order()) {
          case AUTO, NONE, DEGREE, LOCALITY -> {
            if (format.compressed()) {
              writer.writePackedSection(lists);
            } else {
              writer.writeSection(lists, null, IntUnaryOperator.identity(), Level.L0);
            }
          }
          case BFS, IOE -> {
            try (IntArray order =
                format.order() == Order.BFS
                    ? ListOrder.twoLevelSearches(lists, popularity)
                    : ListOrder.binnedBreadthFirst(lists, popularity)) {
              writer.writeSection(lists, null, order::get, Level.L0);
            }
          }
        }
        writer.writeEmptySection();
      }
    }

    void writeLastWords(Direction direction, IdTable sizes) {
      try (Touched changes =
          new Touched(
              history,
              direction,
              sizes,
              newIds == null ? Ranking.IDENTITY : newIds.ranking(),
              new Goal.LastWords())) {
        changes.write(Level.L3); // No search reads a spill chunk by chunk.
      }
    }

    void writeDifferences(IdTable sizes, Ranking ranking, Goal goal) {
      superviseWriting(Direction.OUT);
      try (Touched out = new Touched(history, Direction.OUT, sizes, ranking, goal)) {
        if (!shape.directed()) {
          out.write(Level.L0);
          return;
        }
        superviseWriting(Direction.IN);
        RecordSource turned = new Transposition(out.added, out.removed, out.pass.ranks(), ranking);
        try (IdTable inSizes = sizes(turned, Direction.IN, vertices);
            Touched in =
                new Touched(turned, Direction.IN, inSizes, ranking, new Goal.Unchanged())) {
          out.write(Level.L0);
          in.write(Level.L0);
        }
      }
    }

    Run finish() {
      int dropped = newIds == null ? 0 : newIds.dropped();
      return writer.finish(shape, vertices.ids() - dropped, vertices.retired() - dropped, loops);
    }

    /** The lists of a base run are in ranks, so its two tables are all that depends on the ids. */
    private void writeRenumbered(Order order, IntArray oldIdOfRank, Renumbering ids) {
      try (IntArray rankOfId = new IntArray(oldIdOfRank.length());
          IntArray idOfRank = new IntArray(oldIdOfRank.length())) {
        for (int rank = 0; rank < idOfRank.length(); rank++) {
          idOfRank.set(rank, ids.newId(oldIdOfRank.get(rank)));
          rankOfId.set(idOfRank.get(rank), rank);
        }
        writer.writeRanking(order, rankOfId, idOfRank);
      }
    }

    private IntArray arrange(Order order, RecordCounts counts) {
      IntPredicate isRetired = vertices.isRetired();
      if (order == Order.LOCALITY) {
        try (Neighborhoods graph = new Neighborhoods(history, shape)) {
          graph.load(counts, workers, allowance);
          return LocalityOrder.of(graph, vertices, counts.of(Direction.IN), workers);
        }
      }
      if (order == Order.NONE) {
        return DegreeSort.falling(vertices.ids(), id -> isRetired.test(id) ? -1 : 0);
      }
      // Ties go by out-degree, so that lists of one length follow one another in both directions.
      IntUnaryOperator degree = id -> isRetired.test(id) ? -1 : counts.degree(id);
      return shape.directed()
          ? DegreeSort.falling(vertices.ids(), degree, counts.of(Direction.OUT)::get)
          : DegreeSort.falling(vertices.ids(), degree);
    }

    private void stage(Direction direction, Pass pass, Staging added, Staging removed) {
      pass.stage(added, removed, scratch);
      loops += direction == Direction.OUT ? pass.loops() : 0;
    }

    private Pass pass(
        RecordSource source, Direction direction, IdTable sizes, Ranking ranking, Goal goal) {
      Pass.Input input = new Pass.Input(source, direction, shape.weighted(), sizes);
      return RunBuilder.this.pass(input, vertices, ranking, goal instanceof Goal.Whole, goal);
    }

    private Staging staging(int entries, long records, boolean weighted) {
      return new Staging(
          entries, records, weighted, allowance, files, files.staging(id, stagings++));
    }

    /** The staged lists of the vertices that one direction touches. */
    private final class Touched implements AutoCloseable {
      final Pass pass;
      final Staging added;
      final Staging removed;
      private final Resources own;

      Touched(RecordSource source, Direction direction, IdTable sizes, Ranking ranking, Goal goal) {
        try (Resources parts = new Resources()) {
          pass = parts.add(pass(source, direction, sizes, ranking, goal), Pass::close);
          added =
              parts.add(staging(pass.entries(), pass.records(), shape.weighted()), Staging::close);
          removed = parts.add(staging(pass.entries(), pass.records(), false), Staging::close);
          stage(direction, pass, added, removed);
          own = parts.transfer();
        }
      }

      void write(Level lowest) {
        for (Staging lists : List.of(added, removed)) {
          writer.writeSection(
              lists, lists.dropEmpty(pass.ranks()), IntUnaryOperator.identity(), lowest);
        }
      }

      @Override
      public void close() {
        own.close();
      }
    }
  }
}
