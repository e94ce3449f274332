package dev.varve.golden;

import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Writes a golden store of format 2 that keeps time. That format has one weight for each edge and
 * step, and a removal erases an edge from all steps. The expected files list those weights, with
 * the start of the step, and the vertices that were added by themselves.
 */
final class StepsRecipe {
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private record Cell(int day, String source, String target) {}

  private final Random random = new Random(2);
  private final Map<Cell, Double> cells = new HashMap<>();
  private final Set<String> lone = new TreeSet<>();
  private final Path expected;
  private final Varve store;
  private int today;

  private StepsRecipe(Options options, Path expected) {
    this.expected = expected;
    store = Varve.open(Path.of(Golden.STORE), options);
  }

  static void follow(Golden golden, Options small, Path expected) throws IOException {
    Options days = small.logSize(1 << 20).step(Duration.ofDays(1)).keepSnapshots(2);
    Options window = days.window(Duration.ofDays(6));
    StepsRecipe recipe =
        new StepsRecipe(
            switch (golden) {
              case STEPS_PLAIN -> window;
              case STEPS_LAST -> days.windowOfAllTime().weighted(true);
              case STEPS_SUM -> window.combine(Combine.SUM).directed(false);
              case STEPS_MIN -> window.combine(Combine.MIN);
              case STEPS_MAX -> days.windowOfAllTime().combine(Combine.MAX).directed(false);
              default -> window.combine(Combine.COUNT);
            },
            expected);
    recipe.write(golden);
  }

  private void write(Golden golden) throws IOException {
    days(4, 200);
    snapshot("monday", SnapshotOptions.defaults());
    days(2, 200);
    store.compact();
    days(1, 200);
    // A full snapshot starts a new epoch, so the one before it has keys of its own.
    snapshot("tuesday", SnapshotOptions.defaults().full(golden != Golden.STEPS_LAST));
    days(1, 10);
    snapshot("wednesday", SnapshotOptions.defaults());
    if (golden != Golden.STEPS_MIN) {
      days(1, 100);
      store.compact();
      days(1, 100);
      store.flushAll();
      days(1, 100);
    }
    Files.write(expected.resolve(Golden.CURRENT), lines());
    if (golden == Golden.STEPS_MIN || golden == Golden.STEPS_MAX) {
      store.close();
    }
  }

  /** Commits each day's events, some of them late, with removals and a vertex by itself. */
  private void days(int count, int events) {
    for (int i = 0; i < count; i++) {
      today++;
      Batch batch =
          new Batch().position("stream", today).advanceClock(start(today).plusSeconds(86_399));
      for (int event = 0; event < events; event++) {
        Cell cell = anyCell(Math.max(0, today - (event % 5 == 0 ? random.nextInt(8) : 0)));
        if (event % 11 == 10) {
          batch.remove(cell.source, cell.target);
          cells
              .keySet()
              .removeIf(old -> old.source.equals(cell.source) && old.target.equals(cell.target));
        } else {
          add(batch, cell);
        }
      }
      String removed = "v" + (3 * today + random.nextInt(12));
      batch.removeVertex(removed).addVertex("lone" + today);
      cells.keySet().removeIf(cell -> cell.source.equals(removed) || cell.target.equals(removed));
      lone.add("lone" + today);
      store.commit(batch);
    }
  }

  private void add(Batch batch, Cell cell) {
    batch.at(start(cell.day).plusSeconds(random.nextInt(86_400)));
    double weight =
        store.weighted() && store.combine() != Combine.COUNT ? random.nextInt(1, 800) / 8.0 : 1;
    if (store.weighted()) {
      batch.add(cell.source, cell.target, weight);
    } else {
      batch.add(cell.source, cell.target);
    }
    cells.merge(cell, weight, store.combine()::apply);
  }

  private Cell anyCell(int day) {
    String one = "v" + (3 * today + random.nextInt(12));
    String other = "v" + (3 * today + random.nextInt(12));
    return store.directed() || one.compareTo(other) <= 0
        ? new Cell(day, one, other)
        : new Cell(day, other, one);
  }

  private void snapshot(String name, SnapshotOptions options) throws IOException {
    store.snapshot(options.name(name)).close();
    Files.write(expected.resolve("at-" + name + ".tsv"), lines());
  }

  private List<String> lines() {
    int firstKept = store.window().orElseThrow().length().isPresent() ? today - 5 : 0;
    return Stream.concat(
            lone.stream(),
            cells.entrySet().stream()
                .filter(entry -> entry.getKey().day >= firstKept)
                .map(
                    entry ->
                        "%s\t%s\t%s\t%s"
                            .formatted(
                                start(entry.getKey().day),
                                entry.getKey().source,
                                entry.getKey().target,
                                entry.getValue())))
        .sorted()
        .toList();
  }

  private static Instant start(int day) {
    return START.plus(Duration.ofDays(day));
  }
}
