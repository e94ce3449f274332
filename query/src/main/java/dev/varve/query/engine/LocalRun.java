package dev.varve.query.engine;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Ranking;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;
import dev.varve.query.Engine;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.point.ListReader;
import dev.varve.query.point.StoredEvents;
import dev.varve.query.result.RunResult;
import dev.varve.query.result.RunSummary;
import dev.varve.query.table.Bounds;
import dev.varve.query.table.PagedResult;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * One run of a {@link LocalAlgorithm}. Its vertices are ids, and nothing in it takes time for each
 * vertex of the graph.
 */
@SuppressWarnings("exports")
public final class LocalRun {
  /**
   * The graph that it runs on.
   *
   * @param vertices gives the keys of the vertices alone, which takes time
   * @param ids gives the id of a vertex, or -1
   * @param keysAlive as in {@link GraphVersion}
   */
  public record Source(
      Cursor lists,
      StoredEvents events,
      Supplier<KeyView> vertices,
      ToIntFunction<Key> ids,
      boolean weighted,
      Supplier<OptionalDouble> negativeWeight,
      KeyView keys,
      RefCount keysAlive,
      long version) {}

  private final Source graph;
  private final RunControl control;
  private final Bounds bounds;
  private final AccessCheck access = new AccessCheck("LocalAlgorithm.explore");

  private LocalRun(Source graph, RunOptions options) {
    this.graph = graph;
    control = new RunControl(options);
    bounds = Bounds.of(options);
  }

  /** Runs an algorithm on the calling thread. */
  public static Result run(LocalAlgorithm algorithm, Source graph, RunOptions options) {
    return new LocalRun(graph, options).explore(algorithm);
  }

  private Result explore(LocalAlgorithm algorithm) {
    boolean usesWeights = algorithm.needs().weights();
    ListReader reader =
        new ListReader(
            new ListReader.Hooks(
                access::requireReady,
                control::check,
                this::vertex,
                () -> control.prepare(graph.negativeWeight),
                _ -> {}),
            graph.lists,
            graph.events,
            Ranking.IDENTITY,
            graph.keys.mark().ids(),
            usesWeights && graph.weighted);
    Map<Integer, Double> found;
    try {
      control.check();
      found = algorithm.explore(reader);
    } finally {
      access.end();
    }
    PagedValues values = new PagedValues();
    IntArrayList ids = new IntArrayList(found.size());
    found.forEach((Integer id, Double value) -> list(id, value, ids, values));
    if (algorithm.listsOthers() && bounds.passes(algorithm.others())) {
      KeyView vertices = control.watch(graph.vertices);
      for (int id = vertices.next(0); id >= 0; id = vertices.next(id + 1)) {
        if (!values.has(id)) {
          list(id, algorithm.others(), ids, values);
        }
      }
    }
    control.finish();
    RunSummary summary =
        RunSummary.serial(
            Engine.MEMORY,
            graph.version,
            control.time(),
            false,
            reader.records() * (Integer.BYTES + (usesWeights && graph.weighted ? Double.BYTES : 0)),
            graph.weighted && !usesWeights);
    return new RunResult(
        new PagedResult(
            Result.Kind.REAL,
            values,
            new PagedValues(),
            1,
            bounds,
            new PagedResult.Selection(ids.toIntArray(), algorithm.others()),
            graph.keys,
            graph.keysAlive,
            summary));
  }

  private void list(int id, double value, IntArrayList ids, PagedValues values) {
    if (id < 0 || id >= graph.keys.mark().ids() || graph.keys.isRetired(id)) {
      throw new IllegalArgumentException(id + " is not a vertex");
    }
    ids.add(id);
    values.set(id, value);
  }

  private int vertex(Key key) {
    int id = graph.ids.applyAsInt(key);
    if (id < 0) {
      throw NotFoundException.vertex(key);
    }
    return id;
  }
}
