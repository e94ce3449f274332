package dev.varve.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.cli.output.JsonObject;
import dev.varve.cli.output.OutputFile;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The figures of a command's work, for programs that measure it. */
public final class StatsOption {
  @Option(
      names = "--stats",
      paramLabel = "FILE",
      description = "Write the seconds and bytes of the work there, as JSON.")
  @Nullable Path file;

  public static JsonObject of(List<Double> seconds, long bytesRead, long bytesWritten) {
    return new JsonObject()
        .put("seconds", seconds)
        .put("bytesRead", bytesRead)
        .put("bytesWritten", bytesWritten);
  }

  public void check() {
    if (file != null) {
      OutputFile.check(file);
    }
  }

  public void write(JsonObject figures) {
    if (file != null) {
      OutputFile.write(file, out -> out.write((figures + "\n").getBytes(UTF_8)));
    }
  }
}
