package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.platform.linux.Native;
import dev.varve.query.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The same work with {@code -Dvarve.portable=true} and without. */
@Tag("slow")
@Timeout(300)
class PortableTest {
  /** The JVM loads the first for any downcall, and the others bring native libraries. */
  private static final String NATIVE =
      "(jdk\\.internal\\.foreign\\.abi\\.DowncallLinker|com\\.intel\\.pmem\\.|com\\.github\\.luben\\.).*";

  private static final List<String> ALGORITHMS =
      List.of("bfs --source 1", "pagerank --iterations 5");

  private static final Set<Engine> ENGINES = EnumSet.complementOf(EnumSet.of(Engine.AUTO));

  @TempDir Path directory;

  @Test
  void withoutNativeCallsAStoreIsCompleteAndItsFilesAreTheSame() throws Exception {
    Cli.run("generate", "kronecker", "--scale", 12, "-o", directory.resolve("edges.bin")).ok();
    Files.write(
        directory.resolve("changes.tsv"),
        IntStream.range(0, 4000)
            .mapToObj(
                i -> i % 4 == 3 ? "- 1 " + (i - 2) : "+ 1 " + i + "\n+ " + i + " key" + i % 700)
            .toList());
    assertThat(work("portable", true)).filteredOn(name -> name.matches(NATIVE)).isEmpty();
    assertThat(work("usual", false).stream().anyMatch(name -> name.matches(NATIVE)))
        .isEqualTo(Native.AVAILABLE);

    List<String> edges =
        Files.readAllLines(directory.resolve("usual/edges.tsv")).stream().sorted().toList();
    assertThat(edges).hasSizeGreaterThan(50_000);
    assertThat(
            Files.readAllLines(directory.resolve("portable/edges.tsv")).stream().sorted().toList())
        .isEqualTo(edges);
    assertThat(
            Cli.run("export", directory.resolve("portable/backup"))
                .ok()
                .out()
                .lines()
                .sorted()
                .toList())
        .isEqualTo(edges);
    for (String algorithm : ALGORITHMS) {
      Map<String, Double> expected = values("usual", algorithm, Engine.MEMORY);
      for (Engine engine : ENGINES) {
        Map<String, Double> found = values("portable", algorithm, engine);
        assertThat(found.keySet().equals(expected.keySet())).isTrue();
        found.forEach(
            (vertex, value) -> {
              if (!value.equals(expected.get(vertex))) {
                assertThat(value)
                    .as("%s of %s on %s", algorithm, vertex, engine)
                    .isCloseTo(expected.get(vertex), within(1e-7));
              }
            });
      }
    }
  }

  /** Runs each argument as a command, all in one JVM. */
  public static void main(String[] commands) {
    for (String command : commands) {
      Cli.run(List.of(command.split(" ", -1))).ok();
    }
  }

  /** Ingests, reopens, takes snapshots, analyses and copies, and returns the classes that took. */
  private List<String> work(String name, boolean portable) throws Exception {
    List<String> commands =
        new ArrayList<>(
            List.of(
                "ingest store ../edges.bin --log-size 1m --pmem-size 8m --batch 10000",
                "snapshot store --name first",
                "ingest store ../changes.tsv",
                "export store -o edges.tsv",
                "snapshot store",
                "verify store",
                "backup store backup"));
    for (String algorithm : ALGORITHMS) {
      for (Engine engine : portable ? ENGINES : Set.of(Engine.MEMORY)) {
        commands.add(
            "run " + algorithm + " store --engine " + engine + " -o " + file(algorithm, engine));
      }
    }
    commands.add("snapshot store --full");
    Path home = Files.createDirectory(directory.resolve(name));
    ProcessBuilder java =
        Launcher.java(
            "-Dvarve.portable=" + portable,
            "-Xlog:class+load:file=classes.log:none",
            PortableTest.class.getName(),
            commands);
    Launcher.finish(java.directory(home.toFile())).ok();
    return Files.readAllLines(home.resolve("classes.log"));
  }

  private Map<String, Double> values(String name, String algorithm, Engine engine)
      throws IOException {
    Map<String, Double> values = new TreeMap<>();
    Files.readAllLines(directory.resolve(name).resolve(file(algorithm, engine))).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .forEach(row -> values.put(row[0], Double.valueOf(row[1].replace("inf", "Infinity"))));
    return values;
  }

  private static String file(String algorithm, Engine engine) {
    return algorithm.split(" ", -1)[0] + "-" + engine + ".tsv";
  }
}
