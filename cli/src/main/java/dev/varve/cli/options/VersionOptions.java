package dev.varve.cli.options;

import dev.varve.Snapshot;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.output.Console;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which version a reading command sees. */
public final class VersionOptions {
  @Option(
      names = "--at",
      paramLabel = "SNAPSHOT",
      description = "Read a snapshot, by name or version, instead of everything committed.")
  @Nullable String at;

  @Mixin public RangeOptions range = new RangeOptions();

  @Mixin BudgetOptions budget = new BudgetOptions();

  public VarveReader open(Path store) {
    return VarveReader.open(store, budget.options());
  }

  /** Returns the view, which closes with its reader. */
  public View view(VarveReader reader, Console console) {
    return range.of(whole(reader, console));
  }

  /** Returns the same, whatever range was asked for. */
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
