package dev.varve.crashtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Medium;
import dev.varve.Options;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KillsTest {
  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"FILE", "PMEM", "MEMORY"})
  void aRealWriterWithAllItsThreadsSurvives(Medium medium, @TempDir Path directory) {
    Report report =
        CrashTest.withSeed(medium.toString().hashCode())
            .crashes(4)
            .options(Options.defaults().medium(medium))
            .kill(directory)
            .requireClean();

    assertThat(report.faults()).containsEntry("kill", 4L);
    assertThat(report.commits()).isPositive();
    assertThat(directory).isEmptyDirectory();
  }
}
