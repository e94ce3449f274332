package dev.varve.buffers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Slab;
import dev.varve.platform.threads.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Buffers beside plain lists: what overflows and what stays is what came, and a mark remembers. */
class VertexBuffersTest {
  private static final Sharding SHARDING = new Sharding(2, true);

  private record Held(VertexBuffers.Mark mark, Map<Integer, Integer> words) {}

  /** Vertices are numbered by shard and place. */
  private static final class Rig implements AutoCloseable {
    final Pool pool;
    final Slab slab = new Slab(Node.ANY);
    final VertexBuffers buffers;
    final SortedBatch partition;
    final Map<Integer, List<Integer>> given = new HashMap<>();
    final Map<Integer, List<Integer>> overflowed = new HashMap<>();
    final int width;
    final ListSorter sorter;

    Rig(boolean weighted, long poolBytes, BufferSizes sizes) {
      width = Records.width(weighted);
      sorter = new ListSorter(weighted);
      pool = new Pool(poolBytes, Node.ANY);
      buffers = new VertexBuffers(SHARDING.shards(), weighted, sizes, _ -> pool, _ -> slab);
      partition = new SortedBatch(SHARDING, weighted, 1);
    }

    void sort(Random random, int edges, int vertices) {
      SortedBatch.Edges slice = new SortedBatch.Edges();
      slice.reserve(edges, width > 1);
      for (int i = 0; i < edges; i++) {
        int source = random.nextInt(1 + random.nextInt(vertices));
        int target = random.nextInt(vertices);
        slice.pairs[i] = (long) target << 32 | source;
        given.computeIfAbsent(key(Direction.OUT, source), _ -> new ArrayList<>()).add(target);
        given.computeIfAbsent(key(Direction.IN, target), _ -> new ArrayList<>()).add(source);
      }
      partition.reset(1, edges);
      partition.sort(0, slice, edges);
    }

    void append(Random random, int edges, int vertices) {
      sort(random, edges, vertices);
      eachShard(
          shard ->
              buffers.append(
                  shard, partition, SHARDING.local(vertices) + 1, sorter, overflow(shard)));
    }

    void flush() {
      eachShard(shard -> buffers.flush(shard, overflow(shard)));
    }

    Overflow overflow(int shard) {
      return (local, address, words) -> {
        for (long word = 0; word < words; word += width) {
          overflowed
              .computeIfAbsent(local * 4 + shard, _ -> new ArrayList<>())
              .add(Memory.getInt(address + 4 * word));
        }
      };
    }

    Held mark() {
      Map<Integer, Integer> words = new HashMap<>();
      given.forEach(
          (key, all) ->
              words.put(
                  key, width * (all.size() - overflowed.getOrDefault(key, List.of()).size())));
      words.values().removeIf(count -> count == 0);
      return new Held(buffers.mark(), words);
    }

    void check(Held held) {
      Map<Integer, Integer> all = new HashMap<>();
      Map<Integer, Integer> each = new HashMap<>();
      IntStream.range(0, 4)
          .forEach(
              shard ->
                  held.mark
                      .words(shard)
                      .forEach((local, words) -> all.put(local * 4 + shard, words)));
      given.keySet().forEach(key -> each.put(key, held.mark.words(key % 4, key / 4)));
      all.values().removeIf(count -> count == 0);
      each.values().removeIf(count -> count == 0);
      assertThat(all.equals(held.words) && each.equals(held.words))
          .as("the mark has the fills of its moment")
          .isTrue();
    }

    private void eachShard(IntConsumer change) {
      for (int shard = 0; shard < SHARDING.shards(); shard++) {
        long stamp = buffers.lock(shard);
        change.accept(shard);
        buffers.unlock(shard, stamp);
      }
    }

    private static int key(Direction direction, int id) {
      return SHARDING.local(id) * 4 + SHARDING.shard(direction, id);
    }

    @Override
    public void close() {
      partition.close();
      sorter.close();
      slab.close();
      pool.close();
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 36);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void recordsLeaveInOrderAndEveryMarkKeepsItsMoment(int seed) {
    Random random = new Random(seed);
    BufferSizes sizes =
        List.of(BufferSizes.HIERARCHICAL, new BufferSizes(16, 16), new BufferSizes(64, 256))
            .get(seed % 3);
    int vertices = seed % 4 == 0 ? 40 : 3000;
    try (Rig rig = new Rig(seed % 2 == 0, seed % 5 == 0 ? 32 << 10 : 4 << 20, sizes)) {
      List<Held> held = new ArrayList<>();
      for (int step = 0; step < 150; step++) {
        switch (random.nextInt(16)) {
          case 0 -> rig.flush();
          case 1, 2, 3, 4 -> held.add(rig.mark());
          case 5, 6, 7 -> {
            if (!held.isEmpty()) {
              Held any = held.remove(random.nextInt(held.size()));
              rig.check(any);
              any.mark.close();
            }
          }
          default ->
              rig.append(random, 1 + random.nextInt(random.nextInt(8) == 0 ? 600 : 12), vertices);
        }
      }
      rig.flush();
      held.forEach(rig::check);
      held.forEach(each -> each.mark.close());

      assertThat(rig.overflowed.equals(rig.given)).isTrue();
      assertThat(List.of(rig.buffers.words(), rig.buffers.lists(), rig.buffers.markBytes()))
          .containsOnly(0L);
    }
  }

  @Test
  void aMarkCostsWhatHasChangedAndNothingForMarksThatHaveClosed() {
    Random random = new Random(1);
    try (Rig rig = new Rig(false, 16 << 20, BufferSizes.HIERARCHICAL)) {
      IntStream.range(0, 4).forEach(_ -> rig.append(random, 30_000, 2_000_000));
      Held old = rig.mark();
      assertThat(rig.buffers.markBytes()).isZero();

      for (int i = 0; i < 100; i++) {
        try (VertexBuffers.Mark _ = rig.buffers.mark()) {
          rig.append(random, 5, 2_000_000);
        }
      }
      assertThat(rig.buffers.markBytes()).as("for 1,000 records").isBetween(4000L, 20_000L);
      rig.check(old);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 100"})
  void largeBatchesKeepEachListInOrder(boolean weighted, int vertices) {
    try (Rig rig = new Rig(weighted, 1 << 20, BufferSizes.HIERARCHICAL)) {
      Random random = new Random(1);
      IntStream.range(0, 3).forEach(_ -> rig.append(random, 150_001, vertices));
      rig.flush();
      assertThat(rig.overflowed).isEqualTo(rig.given);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"false, 100", "false, 1000000", "true, 1000000"})
  void largeBatchesKeepEachListInOrderInOtherShapes(boolean weighted, int vertices) {
    largeBatchesKeepEachListInOrder(weighted, vertices);
  }
}
