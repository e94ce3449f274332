package dev.varve.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ChartTest {
  @Test
  void takesOnlyTheRowsThatAreASpeedBesideAPeer() {
    String table =
        """
        | kron22, `file` | 17 M edges/s | XPGraph | 2.10, at least 1.5: met |
        | first snapshot | 5 s | GAP's CSR build, 6 s | 0.85, at most 1.5: met |
        | grid | 0.25 (0.20) | 1.00 (0.90) | 0.50× |
        | sorted | 9 M edges/s | kron22 | 1.21, at least 0.5: met |
        """;
    assertThat(Chart.speeds(table))
        .containsExactly(
            new Chart.Speed("kron22, file", "XPGraph", 2.1),
            new Chart.Speed("grid, mean of the kernels", "GAP", 0.5));
  }

  @Test
  void theManualsChartShowsItsTables() throws IOException {
    Path docs = Path.of(System.getProperty("varve.root"), "docs");
    assertThat(docs.resolve("images/benchmarks.svg"))
        .as("draw it again with bin/bench --chart")
        .hasContent(Chart.svg(Chart.speeds(Files.readString(docs.resolve("benchmarks.md")))));
  }
}
