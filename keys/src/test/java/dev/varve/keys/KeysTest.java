package dev.varve.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.internal.Updates;
import dev.varve.platform.Disk;
import dev.varve.platform.RealMachine;
import dev.varve.platform.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeysTest {
  private static final KeyState EMPTY = KeyState.empty(10, 42);

  @TempDir Path directory;
  private final Disk disk = new RealMachine().disk();

  @ParameterizedTest
  @ValueSource(ints = 0)
  void everyVersionKeepsItsIdsThroughGrowthRetirementAndReopening(int seed) {
    Random random = new Random(seed);
    Map<Key, Integer> model = new HashMap<>();
    Map<KeyMark, Map<Key, Integer>> versions = new HashMap<>();
    List<Key> all = new ArrayList<>();
    KeyState state = EMPTY;
    for (int opening = 0; opening < 4; opening++) {
      try (Keys keys = new Keys(disk, directory, state, seed % 2 << 20)) {
        for (int commit = 0; commit < 5; commit++) {
          commit(keys, random, model, all);
          versions.put(keys.mark(), new HashMap<>(model));
        }
        versions.forEach((mark, expected) -> assertHolds(keys.at(mark), expected, all));
        state = state.advancedTo(keys.mark(), keys.persist(keys.mark()));
        if (opening % 2 == seed / 2) {
          keys.writeIndex(100 + opening, keys.mark());
          state = state.withIndex(100 + opening, keys.mark().ids());
        }
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyVersionKeepsItsIdsThroughGrowthRetirementAndReopeningOnMoreSeeds(int seed) {
    everyVersionKeepsItsIdsThroughGrowthRetirementAndReopening(seed);
  }

  @Test
  void aKeyRetiredAfterItWasLookedUpGetsANewId() {
    try (Keys keys = new Keys(disk, directory, EMPTY)) {
      translate(keys, new Batch().add(1, 2)).assign();
      Translation late = translate(keys, new Batch().add(1, 2));
      translate(keys, new Batch().removeVertex(1)).assign();

      late.assign();

      assertThat(late.ids()).containsExactly(2, 1);
    }
  }

  @Test
  void removingAnAbsentEdgeNamesNoVertex() {
    try (Keys keys = new Keys(disk, directory, EMPTY)) {
      Translation removal = translate(keys, new Batch().remove("a", "b").removeVertex("c"));

      removal.assign();

      assertThat(removal.edges()).isZero();
      assertThat(keys.mark()).isEqualTo(KeyMark.EMPTY);
    }
  }

  private static void commit(Keys keys, Random random, Map<Key, Integer> model, List<Key> all) {
    Batch batch = new Batch();
    int next = keys.mark().ids();
    boolean removes = random.nextBoolean();
    for (int i = 0; i < 600; i++) {
      Key key =
          all.isEmpty() || random.nextBoolean() ? key(random) : all.get(random.nextInt(all.size()));
      all.add(key);
      if (removes && random.nextInt(5) == 0) {
        batch.removeVertex(key);
        model.remove(key);
      } else {
        batch.add(key, key);
        next += model.putIfAbsent(key, next) == null ? 1 : 0;
      }
    }
    KeyMark before = keys.mark();
    Translation translation = translate(keys, batch);
    Translation.Growth most = translation.mostGrowth();
    Translation.Growth exact = translation.growth();
    translation.assign();
    KeyMark after = keys.mark();
    assertThat(exact)
        .isEqualTo(
            new Translation.Growth(
                after.ids() - before.ids(),
                after.bytesSince(before),
                after.textBytes() - before.textBytes(),
                after.retired() - before.retired()));
    assertThat(most.ids()).isGreaterThanOrEqualTo(exact.ids());
    assertThat(most.bytes()).isGreaterThanOrEqualTo(exact.bytes());
  }

  private static Key key(Random random) {
    return switch (random.nextInt(6)) {
      case 0 -> Key.of("ü".repeat(random.nextInt(1 + random.nextInt(3000))));
      case 1 -> Key.of("k" + random.nextInt());
      case 2 -> Key.of(random.nextLong());
      case 3 -> Key.of(Long.MIN_VALUE + random.nextInt(1000));
      default -> Key.of(random.nextInt(1 << random.nextInt(20)));
    };
  }

  private static Translation translate(Keys keys, Batch batch) {
    return new Translation(
        keys, Updates.of(batch), new int[2 * batch.size()], false, Workers.inline());
  }

  private static void assertHolds(KeyView view, Map<Key, Integer> expected, List<Key> all) {
    assertThat(view.vertexCount()).isEqualTo(expected.size());
    assertThat(all.stream().filter(key -> view.id(key) != expected.getOrDefault(key, -1)))
        .isEmpty();
    assertThat(expected.keySet().stream().filter(key -> !view.key(expected.get(key)).equals(key)))
        .isEmpty();
  }
}
