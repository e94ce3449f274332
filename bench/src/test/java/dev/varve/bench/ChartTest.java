package dev.varve.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.bench.lab.Spread;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChartTest {
  @Test
  void drawsTheRowsThatEndInARatio() {
    String page =
        """
        ![Speed & more](images/a.svg)

        | what | Varve | speed |
        |---|--:|--:|
        | `file` | 17 M edges/s | 2.1× (1.9 to 2.4) |
        | no peer | 5 s | |
        | one trial | 3× as many | 0.25× |

        | another table | 3× |
        """;
    List<Chart> charts = Chart.allIn(page);
    assertThat(charts)
        .containsExactly(
            new Chart(
                "Speed & more",
                "images/a.svg",
                List.of(
                    new Chart.Bar("`file`", new Spread(2.1, 1.9, 2.4)),
                    new Chart.Bar("one trial", new Spread(0.25, 0.25, 0.25)))));
    assertThat(charts.getFirst().svg())
        .contains(">Speed &amp; more<", ">file<", ">1/4×<", ">4×<")
        .doesNotContain(">8×<");
  }

  @Test
  void theManualsChartsShowItsTables() throws IOException {
    Path docs = Path.of(System.getProperty("varve.root"), "docs");
    assertThat(Chart.allIn(Files.readString(docs.resolve("benchmarks.md"))))
        .isNotEmpty()
        .allSatisfy(
            chart -> {
              assertThat(chart.bars()).isNotEmpty();
              assertThat(docs.resolve(chart.file()))
                  .as("draw it again with bin/bench --chart")
                  .hasContent(chart.svg());
            });
  }
}
