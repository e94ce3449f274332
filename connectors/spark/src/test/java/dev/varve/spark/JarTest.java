package dev.varve.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

class JarTest {
  static final Path JAR = Path.of(System.getProperty("varve.spark.jar"));

  @Test
  void theJarHasVarveAndNothingElse() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      List<String> files =
          jar.stream().filter(entry -> !entry.isDirectory()).map(JarEntry::getName).toList();

      assertThat(JAR.getFileName().toString()).matches("varve-spark-[0-9][^/]*\\.jar");
      assertThat(files)
          .contains(
              "META-INF/services/org.apache.spark.sql.sources.DataSourceRegister",
              "dev/varve/spark/VarveSource.class",
              "dev/varve/chunkstore/Run.class",
              "dev/varve/core/Key.class")
          .allMatch(name -> name.startsWith("dev/varve/") || name.startsWith("META-INF/"))
          .noneMatch(name -> name.startsWith("dev/varve/cli/"));
    }
  }
}
