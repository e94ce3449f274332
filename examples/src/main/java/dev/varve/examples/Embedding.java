package dev.varve.examples;

import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.query.Result;
import dev.varve.query.algorithms.PageRank;
import java.nio.file.Path;

/** Uses a store as a library. Its one argument is the store's directory. */
public final class Embedding {
  private Embedding() {}

  public static void main(String[] args) {
    try (Varve store = Varve.open(Path.of(args[0]))) {
      store.commit(new Batch().add("ada", "grace").add("ada", "alan").add("grace", "alan"));

      try (View before = store.view()) {
        store.commit(new Batch().remove("ada", "alan").add("barbara", "alan"));
        try (View after = store.view()) {
          System.out.println("ada knew " + before.outNeighbors("ada"));
          System.out.println("ada knows " + after.outNeighbors("ada"));
        }
      }

      try (Snapshot snapshot = store.snapshot();
          Result ranks = snapshot.run(new PageRank())) {
        System.out.println("the most central is " + ranks.top(1).getFirst().vertex());
      }
    }
  }
}
