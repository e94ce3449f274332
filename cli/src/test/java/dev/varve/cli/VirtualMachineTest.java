package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A real kernel on an emulated machine with a disk, and two NUMA nodes that have a DAX device each.
 * It is slow, so all tests share two boots: the first ends in a power cut during three ingests, and
 * the second reads those stores and probes the placements. Results come back as files.
 */
@Tag("slow")
class VirtualMachineTest {
  private static final int POWER_CUT = 137;
  private static final int ROWS = 400_000;

  /** By then each log has gone round, so there have been checkpoints. */
  private static final int ROWS_BEFORE_THE_CUT = 3000;

  private static final String INGEST =
      """
      ingest() {
        touch $1.acks
        "$varve" ingest /mnt/ssd/$1 rows.tsv --acks --batch 5 --log-size 64k --pmem-size 2m "${@:2}" >$1.acks &
      }
      ingest file
      ingest pmem --pmem-dir /mnt/pmem0 --pmem-dir /mnt/pmem1
      ingest llpl --pmem-dir /mnt/pmem1 --medium llpl
      for medium in file pmem llpl; do
        until [ "$(tail -n 1 $medium.acks | tr -cd 0-9 | grep . || echo 0)" -ge %d ]; do
          [ "$(jobs -r | wc -l)" = 3 ] || exit 1
          sleep 1
        done
      done
      echo unsynced >/mnt/ssd/control
      echo o >/proc/sysrq-trigger
      wait
      """
          .formatted(ROWS_BEFORE_THE_CUT);

  private static final String INSPECT =
      """
      cat /mnt/ssd/control >control 2>/dev/null
      recover() {
        "$varve" ingest /mnt/ssd/$1 first.tsv && "$varve" export /mnt/ssd/$1 >$1.tsv &&
          "$varve" info --json /mnt/ssd/$1 >$1.json
      }
      probe() {
        "$JAVA_HOME/bin/java" $JAVA_OPTS -XX:+UseSerialGC --enable-native-access=ALL-UNNAMED \\
          -cp "${varve%/bin/varve}/lib/varve-cli.jar" dev.varve.cli.NumaProbe $1 $2/$1 $3/$1 >$1.txt
      }
      for medium in file pmem llpl; do recover $medium & done
      probe subgraph /mnt/pmem0 /mnt/pmem1
      probe direction /mnt/pmem1 /mnt/pmem0
      wait
      """;

  @TempDir static Path directory;
  private static Path state;

  @BeforeAll
  static void cutThePowerAndBootAgain() throws Exception {
    Path tool = Cli.testData("tools/pmem-vm");
    Launcher launcher = Launcher.install(directory.resolve("home"));
    state = Files.createDirectory(directory.resolve("state"));
    NumberedRows.write(state.resolve("rows.tsv"), ROWS);
    NumberedRows.write(state.resolve("first.tsv"), 1);
    boot(tool, launcher, INGEST, POWER_CUT);
    boot(tool, launcher, INSPECT, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "pmem", "llpl"})
  void acknowledgedRowsSurviveThePowerCut(String medium) throws Exception {
    int acknowledged = NumberedRows.lastAck(Files.readString(state.resolve(medium + ".acks")));
    assertThat(acknowledged).isGreaterThanOrEqualTo(ROWS_BEFORE_THE_CUT);
    assertThat(NumberedRows.prefixIn(Files.readString(state.resolve(medium + ".tsv"))))
        .isBetween(acknowledged, ROWS - 1);
    assertThat(Cli.json(Files.readString(state.resolve(medium + ".json"))))
        .containsEntry("medium", medium)
        .containsEntry("emulated", "false");
  }

  @Test
  void thePowerCutLosesWhatWasNotSynced() {
    assertThat(state.resolve("control")).isEmptyFile();
  }

  @ParameterizedTest
  @CsvSource({
    "subgraph, 0, 0-1, [01]",
    "subgraph, 1, 2-3, [23]",
    "direction, 0, 0-1, [01]",
    "direction, 1, 2-3, [23]"
  })
  void threadsRunOnTheirNode(String placement, int node, String allowed, String used)
      throws Exception {
    for (String job : List.of("apply", "compac")) { // The kernel keeps 15 letters of a name.
      assertThat(facts(placement, "thread varve-n" + node + "-" + job))
          .isNotEmpty()
          .allMatch(thread -> thread.matches(".* allowed " + allowed + " on " + used));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"subgraph", "direction"})
  void queryThreadsAreSpreadOverTheNodes(String placement) throws Exception {
    assertThat(facts(placement, "thread varve-query"))
        .extracting(thread -> thread.replaceAll(".* allowed | on .*", ""))
        .containsOnly("0-1", "2-3");
  }

  /**
   * The second store is given its devices the other way round, so its nodes come from the kernel.
   */
  @ParameterizedTest
  @CsvSource({"subgraph, 0, 0", "subgraph, 1, 1", "direction, 0, 1", "direction, 1, 0"})
  void aPoolsPagesAreOnTheNodeOfItsDevice(String placement, int arena, int node) throws Exception {
    assertThat(facts(placement, "pool " + arena))
        .singleElement()
        .asString()
        .contains(" prefer:" + node + " ", " N" + node + "=")
        .doesNotContain(" N" + (1 - node) + "=");
  }

  @Test
  void bySubgraphADeviceHoldsBothListsOfEveryOtherVertex() throws Exception {
    assertThat(facts("subgraph", "medium", "lists"))
        .containsExactly(
            "medium pmem false",
            "lists /mnt/pmem0 out [0, 2, 4, 6] in [0, 2, 4, 6]",
            "lists /mnt/pmem1 out [1, 3, 5, 7] in [1, 3, 5, 7]");
  }

  @Test
  void byDirectionADeviceHoldsOneListOfEveryVertex() throws Exception {
    assertThat(facts("direction", "medium", "lists"))
        .containsExactly(
            "medium pmem false",
            "lists /mnt/pmem1 out [0, 1, 2, 3, 4, 5, 6, 7] in []",
            "lists /mnt/pmem0 out [] in [0, 1, 2, 3, 4, 5, 6, 7]");
  }

  private static List<String> facts(String placement, String... starts) throws Exception {
    return Files.readAllLines(state.resolve(placement + ".txt")).stream()
        .filter(line -> List.of(starts).stream().anyMatch(line::startsWith))
        .toList();
  }

  private static void boot(Path tool, Launcher launcher, String script, int status)
      throws Exception {
    String prelude =
        """
        export VARVE_CACHE=off JAVA_HOME='%s' JAVA_OPTS='-XX:TieredStopAtLevel=1'
        varve='%s'
        cd /mnt/state && touch started
        """
            .formatted(System.getProperty("java.home"), launcher.script());
    Path started = state.resolve("started");
    Files.deleteIfExists(started);
    int found = -1;
    // On a busy host the guest's kernel sometimes gives up early, which looks like a power cut.
    for (int tries = 0; tries < 3 && !Files.exists(started); tries++) {
      found = run(new ProcessBuilder(Cli.words(tool, state, prelude + script)));
    }
    String console = Files.readString(directory.resolve("console"));
    System.out.print(console);
    assertThat(started).as(console).exists();
    assertThat(found).as(console).isEqualTo(status);
  }

  private static int run(ProcessBuilder tool) throws Exception {
    Process machine =
        tool.redirectErrorStream(true)
            .redirectOutput(directory.resolve("console").toFile())
            .start();
    try {
      assertThat(machine.waitFor(20, TimeUnit.MINUTES)).as("the machine has stopped").isTrue();
      return machine.exitValue();
    } finally {
      machine.descendants().forEach(ProcessHandle::destroyForcibly);
      machine.destroyForcibly();
    }
  }
}
