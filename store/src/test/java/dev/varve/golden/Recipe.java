package dev.varve.golden;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Placement;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Order;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;

/**
 * The process that writes one golden store into its working directory. The expected content comes
 * from the updates, and is never read back from the store.
 */
final class Recipe {
  private static final List<Key> ODD_KEYS =
      List.of(
          Key.of(Long.MIN_VALUE),
          Key.of(Long.MAX_VALUE),
          Key.of(-1),
          Key.of(1L << 40),
          Key.of("007"),
          Key.of("Zoë Ångström"),
          Key.of("東京🗼"),
          Key.of("long ".repeat(900) + "key"));

  private final Random random = new Random(1);
  private final Path expected;
  private Varve store;
  private Content content;
  private Batch batch = new Batch();
  private String prefix = "";
  private int vertices = 150;
  private boolean sums;
  private Instant time;

  private Recipe(Path expected) {
    this.expected = expected;
  }

  /** Takes the name of a {@link Golden} and the directory for its content. */
  public static void main(String[] arguments) throws IOException {
    Recipe recipe = new Recipe(Path.of(arguments[1]));
    recipe.follow(Golden.valueOf(arguments[0]));
    if (recipe.content != null && !recipe.content.vertices().isEmpty()) {
      Files.write(recipe.expected.resolve(Golden.CURRENT), recipe.content.lines());
    }
    Runtime.getRuntime().halt(0); // A store that is still open is left as a kill leaves it.
  }

  private void follow(Golden golden) throws IOException {
    Options small = Options.defaults().medium(Medium.FILE).pmemSize(16 << 20).logSize(256 << 10);
    switch (golden) {
      case DIRECTED -> {
        open(Config.of(small.logSize(1 << 20)));
        hub(1, 1100, Direction.IN);
        hub(2, 7200, Direction.OUT);
        everyTier();
        store.close();
      }
      case UNDIRECTED -> {
        prefix = "user-";
        open(Config.of(small.directed(false).weighted(true)));
        for (Order order : List.of(Order.NONE, Order.BFS, Order.IOE)) {
          churn(300);
          snapshot("order-" + order.name(), SnapshotOptions.defaults().full(true).order(order));
        }
        everyTier();
        store.close();
      }
      case UNCLEAN, TIMELESS -> {
        prefix = "page/";
        open(Config.of(small.weighted(true)));
        for (int i = 0; i < 100; i++) {
          churn(3);
        }
        everyTier();
      }
      case PMEM -> {
        open(Config.of(small.directed(false).medium(Medium.PMEM)));
        everyTier();
      }
      case LOG_ONLY -> {
        prefix = "n";
        open(Config.of(small));
        ODD_KEYS.forEach(key -> add(key, anyKey()));
        for (int i = 0; i < 5; i++) {
          churn(100);
        }
      }
      case RETIRED -> {
        prefix = "v";
        vertices = 1200;
        open(Config.of(small));
        churn(2000);
        snapshot("before", SnapshotOptions.defaults());
        content.vertices().forEach(this::removeVertex);
        commit();
        churn(1000);
        snapshot("after", SnapshotOptions.defaults());
        churn(50);
        store.close();
      }
      case SPREAD -> {
        Config config = Config.of(small.placement(Placement.DIRECTION));
        // Options would make these absolute, and the manifest would name this machine's paths.
        config.pmemDirs = Golden.PMEM_DIRS.stream().map(Path::of).toList();
        config.chunkDirs = Golden.CHUNK_DIRS.stream().map(Path::of).toList();
        open(config);
        everyTier();
        store.close();
      }
      case BACKUP -> {
        store = Store.open(expected.resolveSibling("original"), Config.of(small.weighted(true)));
        content = new Content(true, true);
        everyTier();
        store.backup(Path.of(Golden.STORE));
      }
      case HUBS -> {
        open(Config.of(small.directed(false).pmemSize(64 << 20)));
        HubsTest.write(store);
        store.close();
      }
      case SUMMED -> {
        sums = true;
        open(Config.of(small.combine(Combine.SUM)));
        everyTier();
      }
      case WINDOW -> {
        open(
            Config.of(
                small
                    .logSize(1 << 20)
                    .weighted(true)
                    .window(Duration.ofDays(3))
                    .step(Duration.ofDays(1))));
        store.commit(new Batch().at(Golden.NOW.minus(Duration.ofDays(3))).add("has", "expired"));
        content.version++;
        batch.at(Golden.NOW.minus(Duration.ofDays(2)));
        add(Key.of("expires"), Key.of("next"));
        time = Golden.NOW;
        commit();
        everyTier();
      }
      case RECLAIMED -> {
        prefix = "v";
        open(Config.of(small));
        churn(1000);
        snapshot("first-epoch", SnapshotOptions.defaults());
        content.vertices().subList(0, 100).forEach(this::removeVertex);
        commit();
        everyTier();
        store.close();
      }
      case STEPS_PLAIN, STEPS_LAST, STEPS_SUM, STEPS_MIN, STEPS_MAX, STEPS_COUNT ->
          StepsRecipe.follow(golden, small, expected);
      case EVENTS_WINDOW, EVENTS_ALL -> EventsRecipe.follow(golden, small, expected);
      case COMPRESSED -> {
        prefix = "c";
        open(Config.of(small.weighted(true).logSize(1 << 20)));
        store.snapshot(SnapshotOptions.defaults().compress(true)).close();
        everyTier();
        for (int hub = 0; hub < 64; hub++) {
          for (int leaf = 0; leaf < 1100; leaf++) {
            batch.add(-hub - 1000, leaf);
            content.add(Key.of(-hub - 1000), Key.of(leaf), 1);
          }
          commit();
        }
        store.snapshot(SnapshotOptions.defaults().full(true).order(Order.DEGREE)).close();
        churn(50);
      }
    }
  }

  private void open(Config config) {
    store = Store.open(Path.of(Golden.STORE), config);
    content = new Content(store.directed(), store.weighted());
  }

  /** Leaves a base run, an upper run, a spill, lines in the arenas, and commits after those. */
  private void everyTier() throws IOException {
    ODD_KEYS.forEach(key -> add(key, anyKey()));
    batch.position("forgotten", 1);
    churn(1500);
    snapshot("monday", SnapshotOptions.defaults().full(true));
    batch.forgetPosition("forgotten");
    churn(100);
    store.compact(); // In half-empty lines, so few edges would look like enough for a new base.
    snapshot("tuesday", SnapshotOptions.defaults());
    churn(40);
    store.compact();
    hub(3, 100, Direction.OUT);
    churn(200);
    store.flushAll();
    churn(50);
    add(Key.of("the last key"), ODD_KEYS.getFirst());
    position("données.csv", Long.MAX_VALUE);
    commit();
  }

  /** Commits new edges, new weights, removals, a self-loop, a lone vertex and a removed one. */
  private void churn(int edges) {
    for (int i = 0; i < edges; i++) {
      Key source = anyKey();
      add(source, anyKey());
      Key oldest = content.edges(source, Direction.OUT).keySet().iterator().next();
      if (i % 7 == 0) {
        batch.remove(source, oldest);
        content.remove(source, oldest);
      } else if (i % 7 == 1) {
        add(source, oldest);
      }
    }
    Key looped = anyKey();
    add(looped, looped);
    Key removed = anyKey();
    add(removed, looped);
    removeVertex(removed);
    Key lone = Key.of(-100 - content.version);
    batch.addVertex(lone);
    content.addVertex(lone);
    position("stream", 1000 * content.version);
    commit();
  }

  private void hub(long id, int degree, Direction direction) {
    Key hub = Key.of(1_000_000 + id);
    for (int i = 0; i < degree; i++) {
      add(
          direction == Direction.OUT ? hub : Key.of(i),
          direction == Direction.OUT ? Key.of(i) : hub);
    }
    commit();
  }

  private Key anyKey() {
    return Key.of(prefix + random.nextInt(vertices));
  }

  private void add(Key source, Key target) {
    // In a window, a vertex outlasts its edges only if it was added by itself.
    if (time != null) {
      batch.at(time).addVertex(source).addVertex(target);
    }
    if (content.weighted) {
      double weight = random.nextInt(-80, 800) / 8.0;
      batch.add(source, target, weight);
      content.add(
          source,
          target,
          weight + (sums ? content.edges(source, Direction.OUT).getOrDefault(target, 0.0) : 0));
    } else {
      batch.add(source, target);
      content.add(source, target, 1);
    }
  }

  private void removeVertex(Key vertex) {
    batch.removeVertex(vertex);
    content.removeVertex(vertex);
  }

  private void position(String source, long position) {
    batch.position(source, position);
    content.positions.put(source, position);
  }

  private void commit() {
    store.commit(batch);
    content.version++;
    batch = new Batch();
  }

  private void snapshot(String name, SnapshotOptions options) throws IOException {
    store.snapshot(options.name(name)).close();
    Files.write(expected.resolve("at-" + name + ".tsv"), content.lines());
  }
}
