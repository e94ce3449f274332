package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The figures of a command's work, for programs that measure it. */
final class Stats {
  @Option(
      names = "--stats",
      paramLabel = "FILE",
      description = "Write the seconds and bytes of the work there, as JSON.")
  @Nullable Path file;

  static Json of(List<Double> seconds, long bytesRead, long bytesWritten) {
    return new Json()
        .put("seconds", seconds)
        .put("bytesRead", bytesRead)
        .put("bytesWritten", bytesWritten);
  }

  void check() {
    if (file != null) {
      OutputFile.check(file);
    }
  }

  void write(Json figures) {
    if (file != null) {
      OutputFile.write(file, out -> out.write((figures + "\n").getBytes(UTF_8)));
    }
  }
}
