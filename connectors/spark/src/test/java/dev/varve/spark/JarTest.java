package dev.varve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

class JarTest {
  static final Path JAR = Path.of(System.getProperty("varve.spark.jar"));

  @Test
  void allInTheJarIsUnderVarvesName() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      List<String> files =
          jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName).toList();

      assertThat(JAR.getFileName().toString()).matches("varve-spark-[0-9][^/]*\\.jar");
      assertThat(files)
          .contains(
              "META-INF/services/org.apache.spark.sql.sources.DataSourceRegister",
              "dev/varve/spark/VarveSource.class",
              "dev/varve/chunkstore/Run.class",
              "dev/varve/core/Key.class",
              "dev/varve/shaded/fastutil/longs/LongSet.class",
              "META-INF/LICENSE")
          .allMatch(name -> name.startsWith("dev/varve/") || name.startsWith("META-INF/"))
          .noneMatch(name -> name.startsWith("dev/varve/cli/"));
    }
  }

  /** Annotations may be absent, and LLPL is only for the hot tiers, which Spark never reads. */
  @Test
  void theJarRefersToNothingElseButSparksOwn() {
    StringWriter missing = new StringWriter();
    PrintWriter out = new PrintWriter(missing);
    ToolProvider jdeps = ToolProvider.findFirst("jdeps").orElseThrow();
    jdeps.run(out, out, "--missing-deps", "-include", "dev.varve.(?!shaded).*", JAR.toString());

    assertThat(missing.toString().lines().skip(1).map(line -> line.strip().split("\\s+", -1)[2]))
        .isNotEmpty()
        .allMatch(
            name ->
                name.matches(
                    "(org.apache.spark|scala|org.slf4j|com.fasterxml.jackson|com.intel.pmem|org.jspecify)\\..*"));
  }
}
