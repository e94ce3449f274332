package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.output.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperatingTest {
  @TempDir Path directory;

  @Test
  void damageExitsWithThreeAndRepairSaysWhatItFound() throws IOException {
    Path store = directory.resolve("store");
    Path copy = directory.resolve("copy");
    Cli.pipe(Cli.run("generate", "kronecker", "--scale", 8).out(), "ingest", store, "-").ok();
    Cli.run("snapshot", store).ok();
    Cli.run("backup", store, copy).ok();
    Cli.run("verify", store).ok();
    Path damaged;
    try (Stream<Path> files = Files.walk(store)) {
      damaged =
          files
              .filter(
                  file ->
                      file.getFileName().toString().contains("run") && Files.isRegularFile(file))
              .sorted()
              .findFirst()
              .orElseThrow();
    }
    byte[] bytes = Files.readAllBytes(damaged);
    bytes[bytes.length / 2] ^= 1;
    Files.write(damaged, bytes);
    Cli.run("verify", store).fails(3, damaged.getFileName().toString(), "offset");
    assertThat(Cli.run("repair", store, directory.resolve("repaired")).ok().err())
        .contains("damaged: ", "copied ");
    Cli.run("verify", directory.resolve("repaired")).ok();
    Cli.run("verify", copy).ok();
  }

  @Test
  void aGeneratedStreamIsSeededSkewedAndTheSameInEveryFormat() throws IOException {
    List<String> edges = Cli.run("generate", "kronecker", "--scale", 10).rows();
    assertThat(edges)
        .hasSize(16 << 10)
        .isNotEqualTo(Cli.run("generate", "kronecker", "--scale", 10, "--seed", 2).rows());
    long hub =
        Collections.max(
            edges.stream()
                .collect(
                    Collectors.groupingBy(edge -> edge.split(" ", -1)[0], Collectors.counting()))
                .values());
    // The likeliest source has 0.76^10 of the edges, which is 1053.
    assertThat(hub).isBetween(900L, 1200L);
    Path pairs = directory.resolve("a.bin");
    Cli.run("generate", "kronecker", "--scale", 10, "-o", pairs).ok();
    assertThat(Files.size(pairs)).isEqualTo(8L * edges.size());
    assertThat(Cli.run("ingest", directory.resolve("store"), pairs, "--dry-run").rows())
        .isEqualTo(edges.subList(0, 10));
  }

  @Test
  void everyCommandHasHelpAndCompletion() {
    String help = Cli.run("--help").ok().out();
    String completion = Cli.run("completion").ok().out();
    for (String name : Main.parser("").getSubcommands().keySet()) {
      assertThat(help).contains(name);
      assertThat(completion).contains("_picocli_varve_" + name.replace("-", ""));
      assertThat(Cli.run(name, "--help").ok().out()).startsWith("Usage: varve " + name);
    }
    assertThat(Cli.run("help", "run").ok().out()).contains("pagerank-delta");
    assertThat(Cli.run().status()).isEqualTo(2);
  }

  @Test
  void sizesAndDurationsAreRead() {
    assertThat(
            Arrays.stream(new String[] {"4096", "512m", "2G", "1.5GiB"})
                .map(new Units.Size()::convert))
        .containsExactly(4096L, 512L << 20, 2L << 30, 3L << 29);
    assertThat(Stream.of("500ms", "10s", "5m").map(new Units.Period()::convert))
        .containsExactly(Duration.ofMillis(500), Duration.ofSeconds(10), Duration.ofMinutes(5));
  }
}
