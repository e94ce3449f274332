package dev.varve.cli.options;

import dev.varve.Snapshot;
import dev.varve.View;
import dev.varve.formats.read.time.TimeReader;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which events of a store that keeps time a reading command sees. */
public final class RangeOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Read only the events from this time on.")
  @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Read only the events before this time.")
  @Nullable String to;

  public @Nullable Instant from() {
    return from == null ? null : TimeReader.parse("--from", from);
  }

  public @Nullable Instant to() {
    return to == null ? null : TimeReader.parse("--to", to);
  }

  /** Returns the part of a view that was asked for, which closes with its reader. */
  public View of(View view) {
    return from == null && to == null ? view : view.between(from(), to());
  }

  public Snapshot of(Snapshot snapshot) {
    return from == null && to == null ? snapshot : snapshot.between(from(), to());
  }
}
