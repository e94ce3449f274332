package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.Neighborhood;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResultTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(names = {"MEMORY", "EXTERNAL"})
  void aResultOutlivesItsRunsAndItsStoreUntilItIsClosed(Engine engine) {
    Tiers tiers = small();
    Result result = tiers.run(new Bfs(5), RunOptions.defaults().engine(engine));
    tiers.close();

    assertThat(result.value("a")).isEqualTo(1);
    assertThatThrownBy(() -> result.value("b")).isInstanceOf(NotFoundException.class);
    result.forEach(entry -> result.close());
    assertThatThrownBy(() -> result.top(1)).hasMessage("the result is closed");
    assertThat(tiers.keysAlive.tryRetain()).isFalse();
  }

  @Test
  void theTopHasTiesByKeyAndTheUnreachableLast() {
    try (Tiers tiers = small()) {
      assertThat(tiers.run(new Bfs(5)).top(99))
          .extracting(entry -> entry.vertex() + "=" + entry.text())
          .containsExactly("3=1", "a=1", "5=0", "8=inf", "9=inf");
      assertThat(tiers.run(new Bfs(5)).top(1))
          .extracting(Result.Entry::vertex)
          .containsExactly(Key.of(3));
      assertThat(tiers.run(new Components()).top(9))
          .extracting(entry -> entry.label() + " has " + entry.value())
          .containsExactly("5 has 3.0", "9 has 2.0");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MEMORY", "EXTERNAL"})
  void pagesFollowTheOrderOfForEach(Engine engine) {
    for (int runs = 1; runs <= 2; runs++) {
      try (Tiers tiers = Shapes.random(new Tiers(directory, true, false), 2, 50, 200, runs)) {
        Key source = tiers.model.vertices().iterator().next();
        for (Algorithm algorithm : List.of(new Bfs(source), new Neighborhood(source, 1))) {
          Result result = tiers.run(algorithm, RunOptions.defaults().engine(engine));
          List<Result.Entry> all = new ArrayList<>();
          result.forEach(all::add);

          assertThat(result.entries(0, 1)).isEqualTo(all.subList(0, 1));
          assertThat(result.entries(1, Integer.MAX_VALUE)).isEqualTo(all.subList(1, all.size()));
          assertThat(result.entries(999, 5)).isEmpty();
        }
      }
    }
  }

  @Test
  void aFileQuotesKeysThatWouldBreakItsRows() {
    try (Tiers tiers = new Tiers(directory, true, false)) {
      tiers.add(Key.of("a\tb"), Key.of("say \"x\""), 1).addVertex(Key.of(7)).snapshot();
      tiers.run(new Bfs("a\tb")).writeTo(directory.resolve("hops.tsv"));

      assertThat(directory.resolve("hops.tsv"))
          .hasContent("vertex\tvalue\n\"a\tb\"\t0\n\"say \"\"x\"\"\"\t1\n7\tinf\n");
    }
  }

  @Property(seed = "1", tries = 300)
  void numbersReadBackExactly(@ForAll long bits, @ForAll double plain) {
    for (double value : new double[] {Double.longBitsToDouble(bits), (double) bits, plain}) {
      if (Double.isFinite(value)) {
        assertThat(Double.parseDouble(new Result.Entry(Key.of(1), value, null).text()))
            .isEqualTo(value);
      }
    }
  }

  private Tiers small() {
    return new Tiers(directory, true, false)
        .add(Key.of(5), Key.of("a"), 1)
        .add(5, 3)
        .add(9, 8)
        .snapshot();
  }

  @Test
  void pagesOfAnySizeAreTheEntriesInTurn() {
    try (Tiers tiers = Shapes.random(new Tiers(directory, true, false), 3, 3000, 20_000, 3)) {
      for (Algorithm algorithm :
          List.of(
              new Components(), new Neighborhood(tiers.model.vertices().iterator().next(), 4))) {
        for (RunOptions options :
            List.of(RunOptions.defaults(), tiers.leanest(algorithm, Engine.EXTERNAL))) {
          try (Result result = tiers.run(algorithm, options)) {
            List<Result.Entry> all = new ArrayList<>();
            result.forEach(all::add);
            assertThat(all).hasSize(result.size()).hasSizeGreaterThan(600);
            for (int from = 0; from <= all.size() + 300; from += 255) {
              assertThat(result.entries(from, 300))
                  .isEqualTo(
                      all.subList(Math.min(from, all.size()), Math.min(from + 300, all.size())));
            }
          }
        }
      }
    }
  }
}
