package dev.varve.adjacency;

import static dev.varve.buffers.SortedBatch.SLICE_EDGES;
import static java.util.Objects.requireNonNull;

import dev.varve.buffers.ListSorter;
import dev.varve.buffers.Overflow;
import dev.varve.buffers.SortedBatch;
import dev.varve.buffers.VertexBuffers;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import dev.varve.log.CommitBody;
import dev.varve.log.CommitPoint;
import dev.varve.log.Frame;
import dev.varve.log.LogReader;
import dev.varve.log.Ring;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.pmemstore.EventLineWriter;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.LineWriter;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Moves commits from a log into the buffers, and buffers into a generation: the same code for
 * ingest and for replay. One thread drives it at a time; the caller sees to it that the generation
 * has room.
 */
final class Applier implements AutoCloseable {
  /** Fewer records than this are not worth waking a thread for. */
  private static final int FEW = 2048;

  /**
   * Whole commits that are applied together.
   *
   * @param edges so many take no less room than they do
   */
  record Commits(Ring ring, List<CommitBody> bodies, long edges) {
    long bytes() {
      return bodies.getLast().frame().end() - bodies.getFirst().frame().position();
    }

    /** Returns how many ids there are after them. */
    int ids() {
      return bodies.getLast().keys().ids();
    }
  }

  /** Up to a slice of edges, from number {@code first} of one commit on. */
  private record Slice(int body, int first, int edges) {}

  @FunctionalInterface
  private interface Visit {
    void visit(int shard, int worker, Overflow lines);
  }

  private final HotGraph hot;
  private final VertexBuffers buffers;
  private final boolean weighted;
  private final ArenaSpace space;
  private final boolean[] wanted;

  /** Whether so few records are wanted that the others are dropped before the sorting. */
  private final boolean selective;

  private final Resources resources = new Resources();
  private final NodeWorkers workers;
  private final SortedBatch batch;
  private final Scratch headers = resources.add(new Scratch(), Scratch::close);
  private final List<SortedBatch.Edges> gathered = new ArrayList<>();

  /** One for each worker, if repeats combine. */
  private final List<SliceCombiner> combiners = new ArrayList<>();

  private final List<Scratch> spares = new ArrayList<>();
  private final List<ListSorter> sorters = new ArrayList<>();
  private final List<LineWriter> writers = new ArrayList<>();
  private final Map<String, Long> positions;
  private volatile long version;
  private KeyMark keys;
  private volatile EventState events;

  /** If the store keeps time: the name that each event of the commits has got in its generation. */
  private int[] names = {};

  /** Those of the commits that were prepared last. */
  private List<Slice> slices = List.of();

  /** Creates an applier that passes over the records of all but the {@code wanted} shards. */
  Applier(HotGraph hot, CommitPoint start, int threads, IntPredicate wanted) {
    this.wanted = new boolean[hot.sharding.shards()];
    for (int shard = 0; shard < this.wanted.length; shard++) {
      this.wanted[shard] = wanted.test(shard);
    }
    selective =
        !hot.shape.keepsTime()
            && IntStream.range(0, this.wanted.length).filter(wanted).count() == 1;
    this.hot = hot;
    buffers = hot.buffers;
    weighted = hot.shape.hasHotWeights();
    space = new ArenaSpace(hot.sharding.shards(), ArenaSpace.contentOf(hot.shape));
    events = start.events();
    version = start.version();
    keys = start.keys();
    positions = new HashMap<>(start.positions());
    workers =
        resources.add(
            new NodeWorkers("varve-apply", threads, hot.layout.nodes(), false), NodeWorkers::close);
    batch =
        resources.add(
            new SortedBatch(hot.sharding, weighted, selective ? 1 : hot.budget.batchSlices()),
            SortedBatch::close);
    for (int worker = 0; worker < workers.count(); worker++) {
      gathered.add(new SortedBatch.Edges());
      if (weighted && hot.shape.combine() != Combine.LAST) {
        combiners.add(new SliceCombiner(hot.shape));
      }
      spares.add(resources.add(new Scratch(), Scratch::close));
      sorters.add(resources.add(new ListSorter(weighted), ListSorter::close));
      writers.add(resources.add(new LineWriter(weighted, workers.node(worker)), LineWriter::close));
    }
  }

  long version() {
    return version;
  }

  KeyMark keys() {
    return keys;
  }

  EventState events() {
    return events;
  }

  /** Takes the same keys by their mark in a new epoch. */
  void renumber(KeyMark mark) {
    keys = mark;
  }

  CommitPoint point() {
    return new CommitPoint(version, keys, Map.copyOf(positions), events);
  }

  ArenaSpace space() {
    return space;
  }

  /** Returns how many edges are best applied at a time. */
  long batchEdges() {
    return (long) batch.maxSlices() * SLICE_EDGES;
  }

  /**
   * Reads the commits between two positions for as long as they stay within {@code maxEdges}, and
   * at least one.
   */
  Commits read(LogReader log, long from, long to, long maxEdges) {
    List<CommitBody> bodies = new ArrayList<>();
    long edges = 0;
    // Each commit is a few objects here, however small it is.
    for (long position = from; position < to && bodies.size() < SLICE_EDGES; ) {
      Frame frame = log.frame(position);
      CommitBody body = CommitBody.read(log.ring(), frame, space.content(), headers);
      if (!bodies.isEmpty() && edges + ArenaSpace.edgesOf(body) > maxEdges) {
        break;
      }
      bodies.add(body);
      edges += ArenaSpace.edgesOf(body);
      position = frame.end();
    }
    return new Commits(log.ring(), bodies, edges);
  }

  /**
   * Tells whether an empty arena takes these commits if they are written through, wherever their
   * vertices are.
   */
  boolean fitsAnywhere(Commits commits, long capacity) {
    return space.worstCase(commits.edges, 0, mostLists(commits), batch.maxSlices()) <= capacity;
  }

  /** Returns a bound on the lists that commits make if they are written through in one round. */
  private long mostLists(Commits commits) {
    long records = 2 * commits.edges;
    return Math.min(records, (wanted.length + records / ListSorter.PIECE) * vertices(commits));
  }

  /**
   * Sorts the first round of some commits by shard, and returns their {@link #space(Commits,
   * boolean)}. Events are sorted later, once they have their names.
   */
  long[] prepare(Commits commits, boolean through) {
    slices = slice(commits.bodies);
    if (!hot.shape.keepsTime()) {
      sortRound(commits, 0);
    }
    return space(commits, through);
  }

  /**
   * Returns the most that each arena grows if the commits that were prepared last are applied, or
   * written through, and all is flushed.
   */
  long[] space(Commits commits, boolean through) {
    long[] most = new long[hot.layout.arenas()];
    if (slices.size() > batch.maxSlices() || hot.shape.keepsTime()) {
      long lists =
          through ? buffers.lists() + mostLists(commits) : buffers.lists() + 2 * commits.edges;
      Arrays.fill(most, space.worstCase(commits.edges, buffers.words(), lists, batch.maxSlices()));
      return most;
    }
    long[] words = new long[most.length];
    long[] lists = new long[most.length];
    long[] visits = new long[most.length];
    for (int shard = 0; shard < wanted.length; shard++) {
      int arena = hot.layout.arenaOf().applyAsInt(shard);
      long records = batch.records(shard);
      words[arena] += buffers.words(shard) + records * Records.width(weighted);
      // For each piece a buffer has up to two lists that overflow, and then one in the flush.
      long pieces = Math.ceilDiv(records, ListSorter.PIECE);
      lists[arena] +=
          buffers.lists(shard) + Math.min(records, (through ? 1 : 3) * pieces * vertices(commits));
      visits[arena] += Math.min(1, records) + Math.min(1, records + buffers.lists(shard));
    }
    Arrays.setAll(
        most, arena -> Generation.worstCaseBytes(words[arena], lists[arena], visits[arena]));
    return most;
  }

  /**
   * Appends the commits that were prepared last to the buffers, and returns the position after
   * them.
   */
  long apply(Commits commits, Generation target) {
    return apply(
        commits,
        target,
        (shard, worker, lines) ->
            buffers.append(shard, batch, vertices(commits), sorters.get(worker), lines));
  }

  /**
   * Does the same, but empties the buffers and writes the commits after them, straight into lines.
   */
  long writeThrough(Commits commits, Generation target) {
    flush(target);
    return apply(
        commits,
        target,
        (shard, worker, lines) -> sorters.get(worker).sort(shard, batch, vertices(commits), lines));
  }

  private long apply(Commits commits, Generation target, Visit visit) {
    if (hot.shape.keepsTime()) {
      writeEvents(commits, target);
    }
    for (int first = 0; first < slices.size(); first += batch.maxSlices()) {
      if (first > 0 || hot.shape.keepsTime()) {
        sortRound(commits, first);
      }
      visit(target, shard -> wanted[shard] && batch.records(shard) > 0, 2 * commits.edges, visit);
    }
    for (CommitBody body : commits.bodies) {
      CommitPoint.merge(body.positions(), positions);
      events = body.advance(events);
    }
    CommitBody last = commits.bodies.getLast();
    keys = last.keys();
    version = last.frame().version();
    return last.frame().end();
  }

  /** Empties all buffers into a generation. */
  void flush(Generation target) {
    visit(
        target,
        shard -> !buffers.isEmpty(shard),
        buffers.words(),
        (shard, worker, lines) -> buffers.flush(shard, lines));
  }

  @Override
  public void close() {
    resources.close();
  }

  /** Copies the events into lines, in their order. The lists then get their names. */
  private void writeEvents(Commits commits, Generation target) {
    names = IntArrays.grow(names, (int) commits.edges, 0);
    try (Block staging = EventLineWriter.allocate();
        EventLineWriter lines = new EventLineWriter(target, staging)) {
      int named = 0;
      for (CommitBody body : commits.bodies) {
        CommitBody.Header header = requireNonNull(body.header());
        for (int first = 0, count; first < body.edges(); first += count, named += count) {
          count = Math.min(SLICE_EDGES, body.edges() - first);
          lines.add(
              header.format(),
              body.events(commits.ring, first, count, headers),
              count,
              names,
              named);
        }
        header.lone().forEach(lines::addLone);
      }
    }
  }

  /** Returns a bound on the vertices of a shard. */
  private int vertices(Commits commits) {
    return hot.sharding.local(commits.ids()) + 1;
  }

  private void sortRound(Commits commits, int first) {
    List<Slice> round = slices.subList(first, Math.min(slices.size(), first + batch.maxSlices()));
    batch.reset(round.size(), round.isEmpty() ? 0 : round.getFirst().edges);
    workers.all().forEach(round.size(), (worker, i) -> sort(commits, first + i, i, worker));
  }

  private static List<Slice> slice(List<CommitBody> bodies) {
    List<Slice> slices = new ArrayList<>();
    int room = 0;
    for (int body = 0; body < bodies.size(); body++) {
      for (int first = 0, count; first < bodies.get(body).edges(); first += count) {
        Slice open = room > 0 ? slices.removeLast() : new Slice(body, first, 0);
        count = Math.min(SLICE_EDGES - open.edges, bodies.get(body).edges() - first);
        slices.add(new Slice(open.body, open.first, open.edges + count));
        room = SLICE_EDGES - open.edges - count;
      }
    }
    return slices;
  }

  private void sort(Commits commits, int place, int number, int worker) {
    Slice slice = slices.get(place);
    SortedBatch.Edges edges = gathered.get(worker);
    Scratch spare = spares.get(worker);
    edges.reserve(slice.edges, weighted);
    for (int i = slice.body, first = slice.first, done = 0; done < slice.edges; i++, first = 0) {
      CommitBody body = commits.bodies.get(i);
      long skipped = (long) first * Long.BYTES;
      int piece = Math.min(slice.edges - done, body.edges() - first);
      CommitBody.Header header = body.header();
      if (header != null) {
        readPairs(
            header.format(),
            body.events(commits.ring, first, piece, spare),
            edges.pairs,
            done,
            piece);
      } else {
        commits.ring.read(body.start() + skipped, edges.pairs, done, piece, spare);
      }
      if (weighted) {
        commits.ring.read(body.weights() + skipped, edges.weights, done, piece, spare);
      }
      done += piece;
    }
    if (hot.shape.keepsTime()) {
      edges.names = IntArrays.grow(edges.names, slice.edges, 0);
      System.arraycopy(names, place * SLICE_EDGES, edges.names, 0, slice.edges);
    }
    int count =
        combiners.isEmpty() ? slice.edges : combiners.get(worker).combine(edges, slice.edges);
    batch.sort(number, edges, selective ? select(edges, count) : count);
  }

  private static void readPairs(
      EventFormat format, long events, long[] into, int first, int count) {
    for (int i = 0; i < count; i++) {
      into[first + i] = EventFormat.pair(events + (long) i * format.bytes());
    }
  }

  /** Moves the edges with an end in a wanted shard to the front, and returns their number. */
  private int select(SortedBatch.Edges edges, int count) {
    int kept = 0;
    for (int edge = 0; edge < count; edge++) {
      long pair = edges.pairs[edge];
      if (wanted[hot.sharding.shard(Direction.OUT, (int) pair)]
          || wanted[hot.sharding.shard(Direction.IN, (int) (pair >>> 32))]) {
        if (weighted) {
          edges.weights[kept] = edges.weights[edge];
        }
        edges.pairs[kept++] = pair;
      }
    }
    return kept;
  }

  /** Has each shard that is {@code due} visited by a thread of its node, under its lock. */
  private void visit(Generation generation, IntPredicate due, long records, Visit visit) {
    workers.forEachByArena(
        IntStream.range(0, hot.sharding.shards()).filter(due).toArray(),
        generation::arenaOf,
        records < FEW,
        (worker, shard) -> {
          LineWriter lines = writers.get(worker);
          long stamp = buffers.lock(shard);
          try {
            lines.begin(generation, shard);
            visit.visit(shard, worker, lines::add);
            lines.end();
          } catch (RuntimeException | Error e) {
            hot.tear(e);
            throw e;
          } finally {
            buffers.unlock(shard, stamp);
          }
        });
  }
}
