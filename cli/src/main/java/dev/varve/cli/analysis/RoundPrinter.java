package dev.varve.cli.analysis;

import dev.varve.cli.output.GrowingTable;
import dev.varve.formats.write.TableWriter;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.server.tables.ResultTable;
import org.jspecify.annotations.Nullable;

/**
 * Prints the results of rounds: each as a table, or what they change as one. Any thread may call
 * it.
 */
public final class RoundPrinter implements AutoCloseable {
  final Analysis analysis;
  final boolean printsChanges;

  private @Nullable GrowingTable changes;
  private @Nullable Result last;
  private long version = -1;

  public RoundPrinter(Analysis analysis, boolean printsChanges) {
    this.analysis = analysis;
    this.printsChanges = printsChanges;
    changes = printsChanges ? analysis.openChanges() : null;
  }

  /** Prints a result, unless one as new was printed. It stays the caller's. */
  public synchronized void print(Result result) {
    if (result.summary().version() <= version) {
      return;
    }
    version = result.summary().version();
    if (changes == null) {
      analysis.print(result);
      return;
    }
    analysis.tellNotes(result.summary());
    Result next = result.copy();
    try (Result before = last) {
      last = next;
      changes.add(table -> write(next.changesSince(before), table));
    }
  }

  private static void write(Changes changes, TableWriter table) {
    changes.forEach(
        entry -> {
          table.integer(changes.version());
          ResultTable.cells(entry, table).endRow();
        },
        gone -> {
          table.integer(changes.version());
          table.key(gone);
          table.empty();
          table.endRow();
        });
  }

  @Override
  public synchronized void close() {
    try (Result _ = last;
        GrowingTable _ = changes) {
      version = Long.MAX_VALUE;
      changes = null;
    }
  }
}
