package dev.varve.pmemstore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import dev.varve.platform.RealMachine;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerationTest {
  private static final int SHARDS = 4;
  private static final int VERTICES = 3000;

  @TempDir Path directory;
  private final Disk disk = new RealMachine().disk();
  private final Random random = new Random(1);
  private final Map<List<Integer>, List<Integer>> model = new HashMap<>();
  private final AtomicInteger vacated = new AtomicInteger();
  private Layout layout;
  private Arenas arenas;

  @BeforeEach
  void layOut() {
    layout =
        new Layout(
            SHARDS,
            -1,
            List.of(directory, directory),
            List.of(Node.ANY, Node.ANY),
            shard -> shard % 2);
    arenas = new Arenas(new FileMedium(disk), layout, 7, 8 << 20);
  }

  @AfterEach
  void close() {
    arenas.close();
  }

  @Test
  void listsComeBackWholeFromMemoryAndFromTheFiles() {
    Generation written = filled(1);
    assertEqualsModel(written);

    Generation loaded = generation(1);
    assertThat(new GenerationLoader(loaded, written.state()).load(_ -> true, Workers.inline()))
        .isEmpty();
    assertEqualsModel(loaded);
    written.release();
    loaded.release();
  }

  @Test
  void linesOfAnEarlierGenerationNeverPassForALaterOnes() {
    Generation earlier = filled(1);
    GenerationState state = earlier.state();
    earlier.release();
    filled(2).release();

    Generation loaded = generation(1);
    assertThat(new GenerationLoader(loaded, state).load(_ -> true, Workers.inline())).isPresent();
    assertThatThrownBy(() -> loaded.head(0, 0)).isInstanceOf(DamageException.class);
    loaded.release();
  }

  @Test
  void theArenasComeBackAfterTheLastUser() {
    Generation generation = filled(1).retain();
    generation.release();
    assertThat(vacated).hasValue(0);

    generation.release();
    assertThat(vacated).hasValue(1);
    assertThat(generation.tryRetain()).isFalse();
  }

  @Test
  void readersGoOnWhileItMovesAndItsArenasAreWrittenOver() throws Exception {
    Generation generation = filled(1);
    Map<List<Integer>, List<Integer>> expected = new HashMap<>(model);
    AtomicBoolean overwritten = new AtomicBoolean();
    try (ExecutorService threads = Executors.newSingleThreadExecutor()) {
      Future<?> reader =
          threads.submit(
              () -> {
                for (boolean last = false; !last; ) {
                  last = overwritten.get();
                  assertHolds(generation, expected);
                }
              });
      try {
        generation.moveTo(disk, directory.resolve("copy"));
        assertThat(vacated).hasValue(1);
        filled(2).release();
      } finally {
        overwritten.set(true);
      }
      reader.get();
    }
    generation.release();
    assertThat(vacated).as("once for each generation").hasValue(2);
    assertThat(directory.resolve("copy")).doesNotExist();
  }

  private Generation generation(long id) {
    return new Generation(id, arenas, layout, _ -> vacated.incrementAndGet());
  }

  private Generation filled(long id) {
    model.clear();
    Generation generation = generation(id);
    generation.reserve(
        LongStream.generate(() -> 4 << 20).limit(generation.tails().length).toArray());
    try (LineWriter lines = new LineWriter(false, Node.ANY);
        Block list = Block.allocate(4096)) {
      for (int visit = 0; visit < 40; visit++) {
        int shard = random.nextInt(SHARDS);
        long before = generation.bytes();
        int words = 0;
        lines.begin(generation, shard);
        for (int i = 0; i < 300; i++) {
          int local = random.nextInt(VERTICES);
          int[] records = random.ints(1 + random.nextInt(i % 10 == 0 ? 200 : 6)).toArray();
          Memory.write(records, 0, list.address(), records.length);
          lines.add(local, list.address(), records.length);
          Arrays.stream(records)
              .forEach(model.computeIfAbsent(List.of(shard, local), _ -> new ArrayList<>())::add);
          words += records.length;
        }
        lines.end();
        assertThat(generation.bytes() - before)
            .isLessThanOrEqualTo(Generation.worstCaseBytes(words, 300, 1));
      }
    }
    generation.persist();
    return generation;
  }

  private void assertEqualsModel(Generation generation) {
    assertHolds(generation, model);
  }

  private static void assertHolds(
      Generation generation, Map<List<Integer>, List<Integer>> expected) {
    Map<List<Integer>, List<Integer>> chained = new HashMap<>();
    for (List<Integer> vertex : expected.keySet()) {
      Records records = new Records(false);
      long stamp = generation.beginRead(vertex.get(0));
      generation.read(
          vertex.get(0), generation.head(vertex.get(0), vertex.get(1)), Long.MAX_VALUE, records, 0);
      generation.endRead(vertex.get(0), stamp);
      chained.put(vertex, IntStream.range(0, records.length()).map(records::word).boxed().toList());
    }
    Map<List<Integer>, List<Integer>> scanned = new HashMap<>();
    try (Scratch scratch = new Scratch()) {
      IntStream.range(0, SHARDS)
          .forEach(
              shard ->
                  generation.forEachFragment(
                      shard,
                      Long.MAX_VALUE,
                      scratch,
                      (local, address, words) ->
                          LongStream.range(0, words)
                              .forEach(
                                  i ->
                                      scanned
                                          .computeIfAbsent(
                                              List.of(shard, local), _ -> new ArrayList<>())
                                          .add(Memory.getInt(address + 4 * i)))));
    }
    assertThat(chained.equals(expected)).as("by chains").isTrue();
    assertThat(scanned.equals(expected)).as("by scans").isTrue();
  }
}
