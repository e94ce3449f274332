package dev.varve.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KatzTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void itCountsWalksOnALiveViewWithEveryEngine(Engine engine) {
    Result result;
    try (Varve store = Varve.open(directory)) {
      store.commit(new Batch().add("a", "b").add("c", "a"));
      store.snapshot().close();
      store.commit(new Batch().remove("c", "a").add("b", "c").add("a", "c"));
      try (View view = store.view()) {
        result = view.run(new Katz(0.5, 3), RunOptions.defaults().engine(engine));
      }
    }

    assertThat(result.value("a")).isZero();
    assertThat(result.value("b")).isEqualTo(0.5);
    assertThat(result.value("c")).isEqualTo(0.5 + 0.5 + 0.25);
    result.close();
  }

  @Test
  void theProgramPrintsTheTop() {
    try (Varve store = Varve.open(directory)) {
      store.commit(new Batch().add("a", "b"));
    }
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      Katz.main(new String[] {directory.toString()});
    } finally {
      System.setOut(original);
    }

    assertThat(printed.toString(UTF_8).lines()).containsExactly("b\t0.125", "a\t0");
  }
}
