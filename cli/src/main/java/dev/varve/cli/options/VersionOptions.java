package dev.varve.cli.options;

import dev.varve.Snapshot;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.output.Console;
import dev.varve.server.tables.Readings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which version a reading command sees, and how it reads that. */
public final class VersionOptions {
  @Option(
      names = "--at",
      paramLabel = "SNAPSHOT",
      description = "Read a snapshot, by name or version, instead of everything committed.")
  @Nullable String at;

  @Mixin public ReadingOptions given = new ReadingOptions();

  @Mixin BudgetOptions budget = new BudgetOptions();

  public VarveReader open(Path store) {
    return VarveReader.open(store, budget.options());
  }

  /** Returns the view, which closes with its reader. */
  public View view(VarveReader reader, Console console) {
    return Readings.narrow(whole(reader, console), given.reading());
  }

  /** Returns the same, whatever reading was asked for. */
  public View whole(VarveReader reader, Console console) {
    if (at != null) {
      return reader.openSnapshot(at);
    }
    View view = reader.view();
    if (view instanceof Snapshot) {
      console.tell(
          "the store's writer keeps its commits in memory; reading its newest snapshot, version "
              + view.version());
    }
    return view;
  }
}
