package dev.varve.query.engine;

import dev.varve.core.BadInputException;
import dev.varve.core.TooLargeException;
import dev.varve.platform.file.ReadQueue;
import dev.varve.platform.memory.Memory;
import dev.varve.query.Engine;
import dev.varve.query.Needs;
import dev.varve.query.disk.DirectReader;
import dev.varve.query.external.ExternalEngine;
import dev.varve.query.external.Partitions;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.ColumnPool;
import dev.varve.query.state.Columns;
import java.nio.file.Path;
import java.util.List;

/** Which engine runs an algorithm, on how many threads, and how it divides the budget. */
record Plan(
    Engine engine,
    int threads,
    long budget,
    Needs needs,
    boolean weighted,
    int bound,
    long edgeBytes,
    Footprint footprint) {
  /** By falling speed. */
  private static final List<Engine> PREFERRED =
      List.of(Engine.MEMORY, Engine.CHUNKS, Engine.EXTERNAL);

  /** A result has its values, its ranking and perhaps the names of groups. */
  private static final int RESULT_BYTES = 12;

  /** So much of the runs is mapped beside the budget. */
  private static final int MAPPED_ANYWAY = 32 << 20;

  private static final int SMALLEST_LOAD = 4 * Memory.PAGE;
  private static final int LARGEST_LOAD = 512 << 10;
  private static final int LOADS_PER_FILE = 4;
  private static final int MOST_PARTITIONS = 512;

  /**
   * Partitions are made for this much state, so that most algorithms can share them, unless they
   * would be many.
   */
  private static final int USUAL_STATE = 24;

  private static final int FEW_PARTITIONS = 32;

  /** What a run asks for. */
  record Request(Needs needs, Engine engine, int threads, long budget) {}

  /** Tells whether a graph that is not all in runs can be read as it is. */
  static boolean allowsPointReads(GraphVersion graph, Request request) {
    return request.needs.isLocal()
        && (request.engine == Engine.AUTO || request.engine == Engine.MEMORY)
        && of(graph, request).with(Engine.MEMORY, request.threads, request.budget).fits();
  }

  /** Returns the first plan that fits, or says how much memory the leanest needs. */
  static Plan choose(GraphVersion graph, Request request) {
    Engine wanted = request.engine;
    int threads = request.threads;
    long budget = request.budget;
    Plan full = of(graph, request);

    Plan leanest = full;
    long least = Long.MAX_VALUE;
    for (Engine engine : wanted == Engine.AUTO ? PREFERRED : List.of(wanted)) {
      for (int fewer = threads; fewer > 0; fewer /= 2) {
        Plan plan = full.with(engine, fewer, budget);
        if (plan.needs.lists() && !hasLists(engine)) {
          break;
        } else if (plan.fits()) {
          return plan;
        } else if (plan.leastBudget() < least) {
          leanest = plan;
          least = plan.leastBudget();
        }
      }
    }
    throw new TooLargeException(
        ("the algorithm needs %s of memory on the %s engine, but the budget is %s; allow that much"
                + (wanted == Engine.AUTO ? "" : ", or leave the choice of engine open"))
            .formatted(Columns.size(least), leanest.engine, Columns.size(budget)));
  }

  private static Plan of(GraphVersion graph, Request request) {
    boolean weighted = request.needs.weights() && graph.stack().shape().weighted();
    return new Plan(
        request.engine,
        request.threads,
        request.budget,
        request.needs,
        weighted,
        graph.numbering().bound(),
        request.needs.bytesPerEdge() == 0 ? 0 : request.needs.bytesPerEdge() * graph.edges(),
        graph.changes() == null ? Footprint.of(graph.stack(), weighted) : Footprint.NONE);
  }

  /** Refuses an engine that has no whole lists of neighbours. */
  static void requireLists(Engine engine) {
    if (!hasLists(engine)) {
      throw new BadInputException(
          "the algorithm needs whole lists of neighbours, which the "
              + engine
              + " engine does not offer; use memory or chunks");
    }
  }

  static boolean hasLists(Engine engine) {
    return engine != Engine.EXTERNAL;
  }

  /** Returns how much of the runs may be in memory through their mappings. */
  long mappedBytes() {
    return evicting() ? MAPPED_ANYWAY + residentIndex() : MAPPED_ANYWAY + unused() / 4;
  }

  /**
   * Returns the size of the indexes of all directions, or else of the one that most rounds read, or
   * 0 if that too takes over half of what the state leaves.
   */
  private long residentIndex() {
    long room = engine == Engine.EXTERNAL ? 0 : left() / 2;
    long all = footprint.index() * footprint.directions();
    return all <= room ? all : !needs.lists() && footprint.index() <= room ? footprint.index() : 0;
  }

  /** Returns what the chunks engine has for its index and its cache. */
  private long left() {
    return Math.max(0, budget - bound - bufferBytes() - stateBytes());
  }

  /** Tells whether mapped runs have to be kept out of memory. */
  boolean evicting() {
    return engine != Engine.MEMORY;
  }

  /** Returns each worker's buffers, which together get a 32nd of the budget. */
  DirectReader.Depth depth() {
    return new DirectReader.Depth(
        loads(), (int) (bufferBytes() / loadUnits()) & -Memory.PAGE, weighted);
  }

  /** Returns how many vertices the external engine has in memory: their state gets half. */
  private int window() {
    long vertices = budget / 2 / stateWidth();
    return Math.clamp(vertices & -Partitions.GROUP, Partitions.GROUP, 1 << 30);
  }

  private long mirrorWindow() {
    return budget / 8;
  }

  /**
   * While partitions are written, their open blocks have the memory of the state. They also fit the
   * loads of a much smaller budget.
   */
  private int blockBytes() {
    long share = budget / 2 / threads / Math.max(1, Math.ceilDiv(bound, width()));
    return Math.clamp(
        share & -Memory.PAGE,
        Memory.PAGE,
        Math.max(SMALLEST_LOAD, depth().loadBytes() / 4 & -Memory.PAGE));
  }

  ExternalEngine.Sizes externalSizes() {
    return new ExternalEngine.Sizes(window(), width(), blockBytes(), mirrorWindow() / 2);
  }

  /** Returns the memory for the pages that are kept, out of what the columns leave. */
  long cacheBytes(Columns columns) {
    long wanted = DirectReader.cacheFor(footprint.onDisk().get().stored());
    return engine == Engine.EXTERNAL
        ? Math.clamp((budget / 2 - mirrorWindow() - reserved()) / 4, 0, wanted)
        : columns.reserve(wanted);
  }

  private int width() {
    int usual = (int) Math.min(window(), budget / 2 / USUAL_STATE & -Partitions.GROUP);
    return (long) usual * FEW_PARTITIONS >= bound && usual > 0 ? usual : window();
  }

  Columns columns(ColumnPool pool, Team team, Path scratch) {
    return engine == Engine.EXTERNAL
        ? Columns.paged(scratch, window() >= bound ? Long.MAX_VALUE : window())
        : Columns.resident(
            pool,
            team,
            budget,
            reserved(),
            evicting() ? stateBytes() : columnBytes(),
            columnBytes());
  }

  /** Returns how much of the budget the run is sure to leave alone, unless it asks for more. */
  long unused() {
    return evicting() ? 0 : budget - reserved() - columnBytes();
  }

  /** What fits a budget fits every larger one. */
  private boolean fits() {
    if (engine != Engine.EXTERNAL) {
      return (evicting() ? bound + bufferBytes() : reserved()) + columnBytes() <= budget;
    }
    long partitions = partitions();
    long leastState = Math.max(Partitions.GROUP * stateWidth(), threads * partitions * Memory.PAGE);
    long directory = partitions * Math.ceilDiv(bound, Partitions.GROUP) * Integer.BYTES * 2;
    return partitions <= MOST_PARTITIONS
        && partitions * (bound / Long.SIZE + Partitions.GROUP) <= Integer.MAX_VALUE
        && leastState <= budget / 2
        && reserved() + directory <= budget / 2 - mirrorWindow();
  }

  private long leastBudget() {
    long enough = 1L << 50;
    for (long low = 0; low + 1 < enough; ) {
      long middle = (low + enough) / 2;
      if (with(engine, threads, middle).fits()) {
        enough = middle;
      } else {
        low = middle;
      }
    }
    // Rounding can make a difference of a few bytes.
    return enough + 16;
  }

  private long stateWidth() {
    return Math.max(RESULT_BYTES, needs.bytesPerVertex());
  }

  private int loads() {
    return Math.min(ReadQueue.GROUPS, LOADS_PER_FILE * footprint.files());
  }

  /** Returns the loads of all workers, counting weights as two more. */
  private long loadUnits() {
    return (weighted ? 3L : 1L) * threads * loads();
  }

  private long bufferBytes() {
    return Math.clamp(budget / 32, loadUnits() * SMALLEST_LOAD, loadUnits() * LARGEST_LOAD);
  }

  private int partitions() {
    return Math.ceilDiv(bound, window());
  }

  private long stateBytes() {
    return edgeBytes
        + bound * (needs.bytesPerVertex() + (long) threads * needs.bytesPerVertexAndThread());
  }

  private long columnBytes() {
    return Math.max((long) bound * RESULT_BYTES, stateBytes());
  }

  /** Returns what the engine keeps for itself. Frontiers take up to a byte per vertex. */
  private long reserved() {
    long buffers = bufferBytes();
    return bound
        + switch (engine) {
          case AUTO, MEMORY -> footprint.arrays();
          // An index that comes and goes is in memory in larger pieces than were counted.
          case CHUNKS ->
              buffers
                  + (residentIndex() > 0
                      ? residentIndex()
                      : Math.min(footprint.index(), Math.min(left() / 3, 3L * MAPPED_ANYWAY)));
          case EXTERNAL -> buffers;
        };
  }

  private Plan with(Engine other, int threadCount, long bytes) {
    return new Plan(other, threadCount, bytes, needs, weighted, bound, edgeBytes, footprint);
  }
}
