package dev.varve.bench.service;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.Watch;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.algorithms.Degree;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/** What a late event, an expiry and a removed vertex cost at a hub with a million events. */
final class HubRounds {
  private static final int EVENTS = 1_000_000;
  private static final int ROUNDS = 100;
  private static final Duration WINDOW = Duration.ofSeconds(1000);
  private static final long HUB = 0;

  private HubRounds() {}

  static void run(Lab lab, Scoreboard table) throws IOException {
    Options options =
        Options.defaults()
            .window(WINDOW)
            .step(Duration.ofSeconds(1))
            .combine(Combine.SUM)
            .medium(Medium.FILE)
            .threads(lab.threads());
    Figures figures = new Figures();
    try (Varve store = Varve.open(lab.onDisk(), options)) {
      fill(store);
      try (Watch watch = store.watch(new Degree(Direction.OUT))) {
        for (int round = 0; round < ROUNDS; round++) {
          Batch late = new Batch().at(Instant.ofEpochSecond(500)).add(HUB, 1 + round, 1);
          figures.add("a watch's round for a late event at a hub", round(store, watch, late));
          Batch next =
              new Batch().at(Instant.ofEpochSecond(WINDOW.toSeconds() + round)).add(1, 2, 1);
          figures.add(
              "a watch's round for an expiry of 1,000 of its events", round(store, watch, next));
          store.commit(new Batch().removeVertex(EVENTS / 4 - round));
          try (View view = store.view()) {
            long start = System.nanoTime();
            view.degree(Key.of(HUB), Direction.OUT);
            figures.add("its degree after a vertex was removed", (System.nanoTime() - start) / 1e9);
          }
        }
      } catch (InterruptedException e) {
        throw new IOException("interrupted", e);
      }
    }
    figures.names().forEach(name -> table.row(name, figures.spread(name), ""));
    lab.clean();
  }

  private static void fill(Varve store) {
    int each = (int) (EVENTS / WINDOW.toSeconds());
    for (int event = 0; event < EVENTS; ) {
      Batch batch = new Batch().at(Instant.ofEpochSecond(event / each));
      for (int end = event + each; event < end; event++) {
        batch.add(HUB, 1 + event % (EVENTS / 4), 1);
      }
      store.commit(batch);
    }
    store.snapshot().close();
  }

  private static double round(Varve store, Watch watch, Batch batch) throws InterruptedException {
    long start = System.nanoTime();
    watch.await(store.commit(batch)).close();
    return (System.nanoTime() - start) / 1e9;
  }
}
