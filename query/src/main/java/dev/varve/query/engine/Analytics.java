package dev.varve.query.engine;

import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.platform.memory.Allowance;
import dev.varve.platform.memory.Pages;
import dev.varve.platform.threads.Node;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.memory.KeptArrays;
import dev.varve.query.state.ColumnPool;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Runs the algorithms of one open store, and keeps threads and memory from one run to the next. */
@SuppressWarnings("exports")
public final class Analytics implements AutoCloseable {
  /** Between runs, closed columns keep at most this part of the budget. */
  private static final int POOLED = 16;

  /** Open results keep at most this part of it. */
  private static final int FOR_RESULTS = 8;

  final Allowance results;
  final ColumnPool pool = new ColumnPool();
  final KeptArrays arrays = new KeptArrays();
  final ExecutorService helpers =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().name("varve-query-", 0).factory());
  final List<Node> nodes;
  final Path scratch;
  public final RunBuilder builder;
  private final LongSupplier newId;
  private final int threads;
  private final long memory;

  /**
   * Sets up for runs.
   *
   * @param threads applies unless a run's options say otherwise, and so does {@code memory}
   * @param nodes the NUMA nodes to spread the threads over; none to leave them unbound
   * @param builder builds temporary runs, which {@code newId} names. Its directory also takes the
   *     files of the external engine and of results, which lose their names as soon as they are
   *     open
   */
  public Analytics(
      int threads, long memory, List<Node> nodes, RunBuilder builder, LongSupplier newId) {
    this.threads = threads;
    this.memory = memory;
    this.nodes = nodes;
    this.builder = builder;
    this.newId = newId;
    scratch = builder.files().directories().getFirst();
    results = new Allowance(memory / FOR_RESULTS);
  }

  /** Returns the id for a temporary run. */
  public long newId() {
    return newId.getAsLong();
  }

  /** Returns zeroed memory for a search, which is on disk if it is a large part of the budget. */
  public Pages pages(long bytes) {
    return bytes <= memory / FOR_RESULTS ? Pages.allocate(bytes) : Pages.onDisk(scratch, bytes);
  }

  /** Refuses an algorithm that the named engine could run on no graph. */
  public static void requirePossible(Algorithm algorithm, RunOptions options) {
    if (algorithm.needs().lists()) {
      Plan.requireLists(options.engine());
    }
  }

  /** Prepares the graph of a run, which hears of the progress and can be cancelled meanwhile. */
  public static <T> T prepare(RunOptions options, Supplier<T> work) {
    return new RunControl(options).prepare(work);
  }

  /** Runs an algorithm on the calling thread and others. */
  public Result run(Algorithm algorithm, GraphVersion given, RunOptions options) {
    requirePossible(algorithm, options);
    RunControl control = new RunControl(options);
    Plan.Request request =
        new Plan.Request(
            algorithm.needs(),
            options.engine(),
            options.threads().orElse(threads),
            options.memory().orElse(memory));
    GraphVersion graph = given;
    GraphVersion.Changes changes = given.changes();
    if (changes != null && !Plan.allowsPointReads(given, request)) {
      graph = given.with(control.prepare(changes::toRuns));
    }
    Plan plan = Plan.choose(graph, request);
    pool.limit(Math.min(Math.min(memory, plan.budget()) / POOLED, plan.unused()));
    arrays.limit(
        plan.evicting() ? graph.stack().lowest(0) : graph.stack(),
        plan.weighted(),
        plan.unused() / 2);
    GraphRun run = new GraphRun(this, algorithm, graph, options, plan, control);
    try {
      return run.finish(algorithm.run(run));
    } finally {
      run.close();
    }
  }

  @Override
  public void close() {
    helpers.shutdown();
    pool.close();
  }
}
