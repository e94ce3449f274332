package dev.varve.core;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the sources of all modules to the dependencies in docs/architecture.md. */
class ArchitectureTest {
  private static final Path ROOT = Path.of(System.getProperty("varve.root"));
  private static final Pattern REFERENCE = Pattern.compile("\\bdev\\.varve\\.(\\w+)");

  /** What each module may use directly. It may also use whatever those may. */
  private static final Map<String, List<String>> USES =
      Map.ofEntries(
          entry("core", List.of()),
          entry("platform", List.of("core")),
          entry("keys", List.of("platform")),
          entry("log", List.of("keys")),
          entry("buffers", List.of("platform")),
          entry("pmem-store", List.of("platform")),
          entry("chunk-store", List.of("platform")),
          entry("query", List.of("chunk-store", "keys")),
          entry("adjacency", List.of("log", "buffers", "pmem-store", "chunk-store")),
          entry("recovery", List.of("adjacency")),
          entry("store", List.of("recovery", "query")),
          entry("formats", List.of("core")),
          entry("crash-test", List.of("store")),
          entry("server", List.of("store", "formats")),
          entry("connectors/kafka", List.of("store", "formats")),
          entry("connectors/spark", List.of("recovery")),
          entry("connectors/local-broker", List.of()),
          entry("cli", List.of("server", "connectors/kafka", "crash-test")),
          entry("examples", List.of("server", "connectors/kafka")),
          entry("bench", List.of("cli", "connectors/local-broker")));

  @Test
  void eachModuleUsesOnlyThoseBelowIt() throws IOException {
    Map<String, String> owners = new HashMap<>();
    for (String module : modules()) {
      try (Stream<Path> entries = Files.list(ROOT.resolve(module + "/src/main/java/dev/varve"))) {
        entries.forEach(
            entry -> owners.put(entry.getFileName().toString().replace(".java", ""), module));
      }
    }
    List<String> breaches = new ArrayList<>();
    for (String module : modules()) {
      for (Path source : sources(module)) {
        REFERENCE
            .matcher(Files.readString(source))
            .results()
            .map(reference -> owners.getOrDefault(reference.group(1), module))
            .filter(used -> !allowed(module).contains(used))
            .forEach(used -> breaches.add(ROOT.relativize(source) + " uses " + used));
      }
    }
    assertThat(owners).containsEntry("Varve", "store").containsEntry("pmemstore", "pmem-store");
    assertThat(breaches).isEmpty();
  }

  @Test
  void onlyThePlatformMakesNativeCalls() throws IOException {
    Set<String> linking = new HashSet<>();
    for (String module : modules()) {
      for (Path source : sources(module)) {
        if (Files.readString(source).contains("java.lang.foreign.Linker")) {
          linking.add(module);
        }
      }
    }
    assertThat(linking).containsExactly("platform");
  }

  private static List<String> modules() throws IOException {
    List<String> modules =
        Pattern.compile("<module>(.*)</module>")
            .matcher(Files.readString(ROOT.resolve("pom.xml")))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(USES.keySet()).containsAll(modules);
    return modules;
  }

  private static List<Path> sources(String module) throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve(module + "/src/main/java/dev"))) {
      return files.filter(file -> file.toString().endsWith(".java")).toList();
    }
  }

  private static Set<String> allowed(String module) {
    Set<String> allowed = new HashSet<>(List.of(module));
    USES.get(module).forEach(used -> allowed.addAll(allowed(used)));
    return allowed;
  }
}
