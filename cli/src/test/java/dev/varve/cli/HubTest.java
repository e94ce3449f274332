package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One vertex's list takes no more of the heap than the manual says, which is 64 bytes a record. */
@Tag("slow")
class HubTest {

  private static final int LEAVES = 2_000_000;

  @TempDir Path store;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHubIsCompactedAndReadInASmallHeap(boolean keepsTime)
      throws IOException, InterruptedException {
    Options options = Options.defaults().medium(Medium.FILE).weighted(true).combine(Combine.SUM);
    try (Varve varve =
        Varve.open(store, keepsTime ? options.window(Duration.ofDays(1)) : options)) {
      for (int first = 0; first < LEAVES; first += 100_000) {
        Batch batch = keepsTime ? new Batch().at(Instant.EPOCH) : new Batch();
        LongStream.range(first, first + 100_000)
            .forEach(i -> batch.add(0, 1 + i * 7919 % LEAVES, 2));
        varve.commit(batch);
      }
      varve.commit(
          (keepsTime ? new Batch().at(Instant.EPOCH) : new Batch()).remove(0, 5).add(0, 6, 3));
    }
    assertThat(inSmallHeap("neighbors", store, 0).lines().filter(line -> line.matches("[4-6]\t.*")))
        .containsExactlyInAnyOrder("4\t2", "6\t5");
    inSmallHeap("snapshot", store, "--full", "--compress");
    assertThat(
            inSmallHeap("run", "communities", store, "--iterations", 1)
                .lines()
                .filter(line -> !line.matches(".*\t0|5\t5")))
        .containsExactly("vertex\tvalue", "0\t1");
    try (VarveReader reader = VarveReader.open(store);
        View view = reader.view()) {
      assertThat(view.degree(Key.of(0), Direction.OUT)).isEqualTo(LEAVES - 1);
      assertThat(view.weight(Key.of(0), Key.of(6))).hasValue(5);
    }
  }

  private static String inSmallHeap(Object... arguments) throws IOException, InterruptedException {
    Cli.Outcome outcome =
        Launcher.finish(Launcher.java("-Xmx160m", Main.class.getName(), List.of(arguments)));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.out();
  }
}
