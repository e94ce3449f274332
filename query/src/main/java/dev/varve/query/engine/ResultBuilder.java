package dev.varve.query.engine;

import dev.varve.platform.Resources;
import dev.varve.platform.memory.Allowance;
import dev.varve.query.Column;
import dev.varve.query.Summary;
import dev.varve.query.Values;
import dev.varve.query.lists.StackLists;
import dev.varve.query.result.Numbering;
import dev.varve.query.result.RankedIds;
import dev.varve.query.result.RunResult;
import dev.varve.query.result.ValueTable;
import dev.varve.query.result.WarmStart;
import dev.varve.query.state.Cells;
import dev.varve.query.state.Columns;
import dev.varve.query.state.VertexSet;
import dev.varve.query.table.Bounds;
import java.util.Optional;

/** Makes the result of a run that has ended out of its column of values. */
record ResultBuilder(
    Analytics analytics,
    GraphVersion graph,
    Numbering numbering,
    VertexSet all,
    StackLists layers,
    WarmStart.Origin origin,
    Bounds bounds,
    Summary summary) {
  /**
   * Returns a result that takes the run's columns over, unless open results hold too much memory.
   *
   * @param resident whether the runs are in memory, so that a copy of the ranking may stay with
   *     them
   */
  Optional<RunResult> inPlace(
      Values.Meaning meaning, Cells column, Columns columns, boolean resident) {
    long bytes =
        columns.isPaged()
            ? 0
            : columns.bytesOf(column) + ValueTable.lookupBytes(meaning, numbering.bound());
    Allowance memory = analytics.results;
    if (bytes > 0 && !memory.claim(bytes)) {
      return Optional.empty();
    }
    try (Resources onFailure = new Resources()) {
      Runnable release = onFailure.add(() -> memory.release(bytes), Runnable::run);
      RankedIds ids =
          resident && numbering.ranking().ranked() > 0
              ? RankedIds.shared(numbering, graph.stack().runs().getFirst())
              : RankedIds.copied(numbering, columns, layers);
      RunResult answer =
          new RunResult(
              new ValueTable(
                  meaning, (Column) column, graph.keys(), ids, all, columns, bounds, origin),
              summary,
              release);
      onFailure.keep();
      return Optional.of(answer);
    }
  }

  /** Returns a result that is in scratch files of its own. */
  RunResult inFiles(Values.Meaning meaning, Cells column) {
    try (Resources onFailure = new Resources()) {
      Columns files = onFailure.add(Columns.spilled(analytics.scratch), Columns::close);
      ValueTable table =
          new ValueTable(
              meaning,
              (Column) files.copyOf(column),
              graph.keys(),
              RankedIds.copied(numbering, files, layers),
              all,
              files,
              bounds,
              origin);
      files.unmap();
      RunResult answer = new RunResult(table, summary, () -> {});
      onFailure.keep();
      return answer;
    }
  }
}
