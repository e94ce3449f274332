package dev.varve.adjacency;

import static dev.varve.buffers.Partition.SLICE_EDGES;

import dev.varve.buffers.ListSorter;
import dev.varve.buffers.Overflow;
import dev.varve.buffers.Partition;
import dev.varve.buffers.VertexBuffers;
import dev.varve.core.Direction;
import dev.varve.keys.KeyMark;
import dev.varve.log.CommitBody;
import dev.varve.log.Frame;
import dev.varve.log.LogReader;
import dev.varve.log.Progress;
import dev.varve.log.Ring;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.LineWriter;
import java.util.ArrayList;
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

  /** Whole commits that are applied together. */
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
  private final boolean[] wanted;

  /** Whether so few records are wanted that the others are dropped before the sorting. */
  private final boolean selective;

  private final Resources resources = new Resources();
  private final NodeWorkers workers;
  private final Partition partition;
  private final Scratch headers = resources.add(new Scratch(), Scratch::close);
  private final List<Scratch> gathered = new ArrayList<>();
  private final List<ListSorter> sorters = new ArrayList<>();
  private final List<LineWriter> writers = new ArrayList<>();
  private final Map<String, Long> positions;
  private volatile long version;
  private KeyMark keys;

  /** Creates an applier that passes over the records of all but the {@code wanted} shards. */
  Applier(HotGraph hot, Progress start, int threads, IntPredicate wanted) {
    this.wanted = new boolean[hot.sharding.shards()];
    for (int shard = 0; shard < this.wanted.length; shard++) {
      this.wanted[shard] = wanted.test(shard);
    }
    selective = IntStream.range(0, this.wanted.length).filter(wanted).count() == 1;
    this.hot = hot;
    buffers = hot.buffers;
    weighted = hot.shape.weighted();
    version = start.version();
    keys = start.keys();
    positions = new HashMap<>(start.positions());
    workers =
        resources.add(
            new NodeWorkers("varve-apply", threads, hot.layout.nodes(), false), NodeWorkers::close);
    partition =
        resources.add(
            new Partition(hot.sharding, weighted, selective ? 1 : hot.budget.batchSlices()),
            Partition::close);
    for (int worker = 0; worker < workers.count(); worker++) {
      gathered.add(resources.add(new Scratch(), Scratch::close));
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

  /** Takes the same keys by their mark in a new epoch. */
  void renumber(KeyMark mark) {
    keys = mark;
  }

  Progress progress() {
    return new Progress(version, keys, Map.copyOf(positions));
  }

  ArenaSpace space() {
    return new ArenaSpace(hot.sharding.shards(), weighted);
  }

  /** Returns how many edges are best applied at a time. */
  long batchEdges() {
    return (long) partition.maxSlices() * SLICE_EDGES;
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
      CommitBody body = CommitBody.read(log.ring(), frame, weighted, headers);
      if (!bodies.isEmpty() && edges + body.edges() > maxEdges) {
        break;
      }
      bodies.add(body);
      edges += body.edges();
      position = frame.end();
    }
    return new Commits(log.ring(), bodies, edges);
  }

  /** Returns the most that an arena grows if these commits are applied and all is flushed. */
  long worstCase(Commits commits) {
    return space()
        .worstCase(commits.edges(), buffers.words(), buffers.lists(), partition.maxSlices());
  }

  /** Returns the same for {@link #writeThrough}, in which a vertex has one list. */
  long worstCaseThrough(Commits commits) {
    return Generation.worstCaseBytes(
        buffers.words() + 2 * commits.edges * Records.width(weighted),
        buffers.lists() + 2 * Math.min(commits.edges, commits.ids()),
        2L * hot.sharding.shards());
  }

  /** Appends commits to the buffers, and returns the position after them. */
  long apply(Commits commits, Generation target) {
    return apply(
        commits, target, (shard, worker, lines) -> buffers.append(shard, partition, lines));
  }

  /**
   * Empties the buffers, and writes at most {@link #batchEdges} after them, straight into lines.
   */
  long writeThrough(Commits commits, Generation target) {
    int vertices = hot.sharding.local(commits.ids()) + 1;
    flush(target);
    return apply(
        commits,
        target,
        (shard, worker, lines) -> sorters.get(worker).sort(shard, partition, vertices, lines));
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

  private long apply(Commits commits, Generation target, Visit visit) {
    List<Slice> slices = slice(commits.bodies);
    for (int first = 0; first < slices.size(); first += partition.maxSlices()) {
      List<Slice> round =
          slices.subList(first, Math.min(slices.size(), first + partition.maxSlices()));
      partition.reset(round.size(), round.getFirst().edges);
      workers
          .all()
          .forEach(
              round.size(), (worker, i) -> sort(commits, round.get(i), i, gathered.get(worker)));
      visit(target, shard -> wanted[shard] && partition.touches(shard), 2 * commits.edges, visit);
    }
    commits.bodies.forEach(body -> Progress.merge(body.positions(), positions));
    CommitBody last = commits.bodies.getLast();
    keys = last.keys();
    version = last.frame().version();
    return last.frame().end();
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

  private void sort(Commits commits, Slice slice, int number, Scratch scratch) {
    long bytes = (long) slice.edges * Long.BYTES;
    long pairs = scratch.reserve(weighted ? 2 * bytes : bytes);
    long done = 0;
    for (int i = slice.body, first = slice.first; done < bytes; i++, first = 0) {
      CommitBody body = commits.bodies.get(i);
      long skipped = (long) first * Long.BYTES;
      long piece = Math.min(bytes - done, (long) body.edges() * Long.BYTES - skipped);
      commits.ring.read(body.pairs() + skipped, pairs + done, piece);
      if (weighted) {
        commits.ring.read(body.weights() + skipped, pairs + bytes + done, piece);
      }
      done += piece;
    }
    partition.sort(
        number,
        pairs,
        pairs + bytes,
        selective ? select(pairs, pairs + bytes, slice.edges) : slice.edges);
  }

  /** Moves the edges with an end in a wanted shard to the front, and returns their number. */
  private int select(long pairs, long weights, int edges) {
    int kept = 0;
    for (long edge = 0; edge < edges; edge++) {
      long pair = Memory.getLong(pairs + edge * Long.BYTES);
      if (wanted[hot.sharding.shard(Direction.OUT, (int) pair)]
          || wanted[hot.sharding.shard(Direction.IN, (int) (pair >>> 32))]) {
        Memory.putLong(pairs + (long) kept * Long.BYTES, pair);
        if (weighted) {
          Memory.putLong(
              weights + (long) kept * Double.BYTES, Memory.getLong(weights + edge * Double.BYTES));
        }
        kept++;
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
