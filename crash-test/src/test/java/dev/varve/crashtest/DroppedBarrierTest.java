package dev.varve.crashtest;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Shows that the simulator can fail: without any one fence or sync, it does. */
class DroppedBarrierTest {
  /** The search ends at the first failure, which for most takes a few crashes. */
  private static final int PATIENCE = 100_000;

  private static final String REAL = "the simulated machine stands in for it";
  private static final String COPIES =
      "no simulated store is a plain copy, or has a list of watches";
  private static final String NO_BARRIER = "it drains a queue";

  private static final Map<String, String> EXEMPT =
      Map.ofEntries(
          entry("RealFile.sync", REAL),
          entry("RealDisk.syncDirectory", REAL),
          entry("PmemMedium.drain", REAL),
          entry("LlplMedium.drain", REAL),
          entry("Disk.copy", COPIES),
          entry("Ownership.separate", COPIES),
          entry("Committer.commitAsync", NO_BARRIER),
          entry("Committer.finish", NO_BARRIER),
          entry(
              "CheckedFileWriter.writePiece", "it only paces a large file, which is synced again"));

  static List<Barrier> barriers() throws IOException {
    return Barrier.all().stream().filter(barrier -> !EXEMPT.containsKey(barrier.place())).toList();
  }

  static List<Barrier> barriersOfEveryCommit() throws IOException {
    return barriers().stream().filter(barrier -> barrier.place().startsWith("Region.")).toList();
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("barriers")
  void theLossOfEachIsCaught(Barrier barrier) {
    caught(barrier);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("barriersOfEveryCommit")
  void aFailureReplaysFromItsSeedAndOnlyWithoutTheBarrier(Barrier barrier) {
    Report.Failure failure = caught(barrier);
    CrashTest replay = CrashTest.withSeed(failure.seed()).crashes(failure.crashes());

    assertThat(replay.simulateWithout(barrier::isOnStack).failures())
        .singleElement()
        .hasToString(failure.toString());
    assertThat(replay.simulate().failures()).isEmpty();
  }

  @Test
  void everyExemptionNamesALineThatExists() throws IOException {
    assertThat(Barrier.all()).map(Barrier::place).containsAll(EXEMPT.keySet());
    assertThat(barriers()).map(Barrier::place).contains("Ring.persist", "ManifestFile.write");
  }

  private static Report.Failure caught(Barrier barrier) {
    Report report = CrashTest.withSeed(1).crashes(PATIENCE).simulateWithout(barrier::isOnStack);
    assertThat(report.failures()).as("%s is unnecessary or untested", barrier).isNotEmpty();
    Report.Failure failure = report.failures().getFirst();
    CrashTest.withSeed(failure.seed()).crashes(failure.crashes()).simulate().requireClean();
    return failure;
  }
}
