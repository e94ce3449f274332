package dev.varve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the format's name, the options that it reads and its columns to {@code api/spark.txt}. */
class ApiTest {
  /** Set by bin/record-api. */
  private static final String RECORD = System.getProperty("varve.record", "");

  private final Set<String> facts = new TreeSet<>();

  @Test
  void theFormatIsAsRecorded(@TempDir Path directory) throws IOException {
    facts.add("format: " + new VarveSource().shortName());
    load("integer keys", directory.resolve("a"), false, new Batch().add(1, 2));
    load("string keys and weights", directory.resolve("b"), true, new Batch().add("a", "b", 2));

    Path file = Path.of(System.getProperty("varve.root"), "api", "spark.txt");
    List<String> recorded = Files.readAllLines(file);
    if (!RECORD.equals("breaking")) {
      assertThat(facts).as("what api/spark.txt promises").containsAll(recorded);
    }
    if (RECORD.isEmpty()) {
      assertThat(facts).as("additions; run bin/record-api to keep them").isSubsetOf(recorded);
    } else {
      Files.write(file, facts);
    }
  }

  private void load(String kind, Path path, boolean weighted, Batch batch) {
    try (Varve store = Varve.open(path, Options.defaults().weighted(weighted))) {
      store.commit(batch);
      store.snapshot(SnapshotOptions.defaults()).close();
    }
    Map<String, String> edges = Map.of("path", path.toString());
    Map<String, String> vertices = Map.of("path", path.toString(), "vertices", "true");
    facts.add("edges with " + kind + ": " + columns(edges));
    facts.add("vertices with " + kind + ": " + columns(vertices));
  }

  /** Loads a table, and notes each option that the source asks for. */
  private String columns(Map<String, String> options) {
    var watched =
        new CaseInsensitiveStringMap(options) {
          @Override
          public String get(Object name) {
            facts.add("option: " + name);
            return super.get(name);
          }
        };
    return new VarveSource().inferSchema(watched).toDDL();
  }
}
