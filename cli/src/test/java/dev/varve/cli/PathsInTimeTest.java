package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PathsInTimeTest {
  private static final String RINGS =
      "time,source,target\n2024-01-01,a,b\n2024-01-02,b,a\n2024-01-05,b,a\n2024-01-01,b,c\n";

  @TempDir Path directory;

  private Path store(String... options) {
    Path store = directory.resolve("store");
    Cli.pipe(RINGS, "ingest", store, "-", List.of(options)).ok();
    return store;
  }

  @Test
  void aLimitSaysWhenItCutsTheCyclesShort() {
    Path store = store("--window", "all");
    Cli.Outcome cut = Cli.run("cycles", store, "--hops", 2, "--limit", 1);
    assertThat(cut.rows()).hasSize(2);
    assertThat(cut.err()).contains("there are more cycles");
    assertThat(Cli.run("cycles", store, "--hops", 2, "--limit", 2).ok().err()).isEmpty();
    assertThat(Cli.run("cycles", store, "--hops", 2, "--within", "1d", "--through", "b").rows())
        .containsExactly("1 + 2024-01-01T00:00:00Z a b", "1 + 2024-01-02T00:00:00Z b a");
  }

  @Test
  void boundsLeaveOutWhatIsNeverReached() {
    Path store = store("--window", "all");
    assertThat(Cli.run("run", "earliest", store, "--source", "a", "--below", "inf").values())
        .containsOnlyKeys("a", "b");
    assertThat(Cli.run("run", "latest", store, "--target", "c", "--above", "-inf").values())
        .containsOnlyKeys("c", "b");
    assertThat(Cli.run("run", "earliest", store, "--source", "a", "--ties").values())
        .containsEntry("c", "1704067200");
    assertThat(
            Cli.run("run", "degree", store, "--rolling", "1d", "--above", 0.5, "--below", 2).rows())
        .hasSize(4);
    Cli.run("run", "components", store, "--above", 1).fails(2, "--above");
  }

  @Test
  void theMomentsMayComeOnStdinInAnyOrderOfColumns() {
    Path store = store("--window", "all");
    assertThat(
            Cli.pipe(
                    "time\tlabel\tvertex\n1704153601\t7\ta\n1704153600\t8\ta\n",
                    "events",
                    store,
                    "--for",
                    "-",
                    "--last",
                    5,
                    "--in")
                .rows())
        .containsExactly("1 + 2024-01-02T00:00:00Z b a");
    Cli.pipe("vertex,time\na,\n", "events", store, "--for", "-", "--last", 5).fails(2, "time");
    assertThat(
            Cli.pipe(
                    "vertex,time\na,19724\n",
                    "events",
                    store,
                    "--for",
                    "-",
                    "--last",
                    5,
                    "--time-unit",
                    "d")
                .rows())
        .hasSize(1);
    Cli.pipe("", "events", store, "--for", "-").fails(2, "--last");
  }

  @Test
  void aStoreWithoutTimeIsRefused() {
    Path store = store();
    Cli.run("cycles", store, "--hops", 2).fails(2, "keeps no time");
    Cli.run("run", "earliest", store, "--source", "a").fails(2, "keeps no time");
    Cli.run("path", store, "a", "b", "--in-time").fails(2, "keeps no time");
    Cli.pipe(RINGS, "ingest", store, "-", "--every", "commit", "--run", "cycles", "--hops", 2)
        .fails(2, "keeps no time");
  }
}
