package dev.varve.cli;

import dev.varve.Snapshot;
import dev.varve.VarveReader;
import dev.varve.View;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which version a reading command sees. */
final class Reading {
  @Option(
      names = "--at",
      paramLabel = "SNAPSHOT",
      description = "Read a snapshot, by name or version, instead of everything committed.")
  @Nullable String at;

  @Mixin Budget budget = new Budget();

  VarveReader open(Path store) {
    return VarveReader.open(store, budget.options());
  }

  /** Returns the view, which closes with its reader. */
  View view(VarveReader reader, Console console) {
    if (at != null) {
      return reader.openSnapshot(at);
    }
    View view = reader.view();
    if (view instanceof Snapshot && reader.writerActive()) {
      console.tell(
          "another process is writing the store; reading its newest snapshot, version "
              + view.version()
              + (view.version() == 0 ? ", which is empty since it has taken none" : ""));
    }
    return view;
  }
}
