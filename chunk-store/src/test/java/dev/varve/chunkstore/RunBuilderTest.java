package dev.varve.chunkstore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.Rewritten;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.platform.RealMachine;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunBuilderTest {
  private static final Shape PLAIN = new Shape(true, false);

  @TempDir Path first;
  @TempDir Path second;
  private final Workers workers = new Workers("test", 2, Node.ANY);
  private final List<Integer> retired = new ArrayList<>();
  private final Map<List<Integer>, Double> model = new HashMap<>();

  @AfterEach
  void stopWorkers() {
    workers.close();
  }

  static IntStream moreSeeds() {
    return IntStream.range(4, 20);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aStackOfRunsEqualsTheModel(int seed) {
    Random random = new Random(seed);
    Shape shape = new Shape(seed % 2 == 0, seed % 4 < 2);
    RunBuilder builder = builder(shape, seed % 3 == 0 ? 0 : Long.MAX_VALUE);
    List<Run> runs = new ArrayList<>();
    for (int round = 1; round <= 4; round++) {
      int ids = 100 * round;
      History changes = change(shape, random, ids);
      if (random.nextBoolean()) {
        changes = builder.spill(100L * round, changes, vertices(ids)).history(Ranking.IDENTITY);
      }
      RunStack below = new RunStack(shape, List.copyOf(runs));
      long counted = builder.countEdges(changes, vertices(ids), below);
      runs.add(
          round == 1
              ? builder.base(
                  round,
                  changes,
                  vertices(ids),
                  new BaseFormat(
                      List.of(Order.values()).get(seed % Order.values().length), seed / 2 % 2 == 1))
              : builder.upper(round, changes, vertices(ids), below));
      assertEqualsModel(new RunStack(shape, runs), ids);
      assertThat(counted).isEqualTo(new RunStack(shape, runs).edges());
    }
    RunStack stack = new RunStack(shape, runs);
    Run merged = builder.upper(10, stack.history(1), vertices(400), stack.lowest(1));
    assertEqualsModel(new RunStack(shape, List.of(runs.getFirst(), merged)), 400);
    assertEqualsModel(
        new RunStack(
            shape,
            List.of(
                builder.base(
                    11, stack.history(0), vertices(400), new BaseFormat(Order.IOE, false)))),
        400);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("moreSeeds")
  void aStackOfRunsEqualsTheModelOnMoreSeeds(int seed) {
    aStackOfRunsEqualsTheModel(seed);
  }

  @Test
  void eachListGoesToItsLevelAndShortOnesFillTheGaps() {
    int[] degrees = {500_000, 465_920, 58_366, 58_365, 7169, 7168, 1022, 1021, 600, 600};
    Changes changes = new Changes(PLAIN);
    for (int vertex = 0; vertex < 3000; vertex++) {
      for (int target = 0;
          target < (vertex < degrees.length ? degrees[vertex] : 1 + vertex % 5);
          target++) {
        changes.put(vertex, target, 0, 1);
      }
    }
    Run run =
        builder(PLAIN, Long.MAX_VALUE)
            .base(1, changes, vertices(500_000), new BaseFormat(Order.NONE, false));
    PlainLists out = (PlainLists) run.added(Direction.OUT);

    RunCheck.verify(run);
    assertThat(
            IntStream.range(0, degrees.length)
                .mapToObj(v -> out.stripes().get(IndexEntry.stripe(out.indexEntry(v))).level()))
        .containsExactly(
            Level.SUPER,
            Level.L3,
            Level.L3,
            Level.L2,
            Level.L2,
            Level.L1,
            Level.L1,
            Level.L0,
            Level.L0,
            Level.L0);
    assertThat(out.stripes().stream().mapToLong(Stripe::usedBytes).sum())
        .isGreaterThan(out.stripes().stream().mapToLong(Stripe::bytes).sum() * 99 / 100);
    assertThat(out.stripes()).extracting(Stripe::file).contains(0, 1);
    Stripe first = out.stripes().get(IndexEntry.stripe(out.indexEntry(0)));
    assertThat(first.slots()).isOne();
    assertThat(out.file(first).uncheckedAddress(first.offset()) % Memory.PAGE).isZero();
  }

  @Test
  void aFlippedBitIsReportedWithItsPage() throws IOException {
    Changes changes = new Changes(PLAIN);
    IntStream.range(0, 10).forEach(target -> changes.put(0, target, 0, 1));
    RunBuilder builder = builder(PLAIN, Long.MAX_VALUE);
    builder.base(1, changes, vertices(10), new BaseFormat(Order.NONE, false)).release();
    Path chunks = builder.files().chunks(1, 0);
    byte[] bytes = Files.readAllBytes(chunks);
    bytes[4100] ^= 1;
    Files.write(chunks, bytes);

    PlainLists out = (PlainLists) new Run(builder.files(), 1, PLAIN).added(Direction.OUT);

    assertThatThrownBy(() -> out.neighbors(0))
        .isInstanceOf(DamageException.class)
        .hasMessageContaining(chunks + " is damaged at offset 4096");
  }

  private RunBuilder builder(Shape shape, long allowance) {
    return new RunBuilder(
        shape,
        new RunFiles(new RealMachine().disk(), List.of(first, second), true),
        workers,
        allowance);
  }

  private Vertices vertices(int ids) {
    return new Vertices(ids, retired.size(), retired::contains, retired::get);
  }

  private History change(Shape shape, Random random, int ids) {
    Changes changes = new Changes(shape);
    for (int i = 0; i < 5000; i++) {
      int source = random.nextInt(1 + random.nextInt(ids));
      int target = random.nextInt(1 + random.nextInt(ids));
      if (retired.contains(source) || retired.contains(target)) {
        continue;
      }
      if (random.nextInt(1000) == 0) {
        retired.add(source);
        model.keySet().removeIf(edge -> edge.contains(source));
        continue;
      }
      Double weight =
          random.nextInt(3) == 0 ? null : Double.valueOf(shape.weighted() ? random.nextInt(3) : 1);
      changes.put(
          source, target, weight == null ? Records.REMOVED : 0, weight == null ? 0 : weight);
      model.compute(List.of(source, target), (edge, old) -> weight);
      if (!shape.directed()) {
        model.compute(List.of(target, source), (edge, old) -> weight);
      }
    }
    return changes;
  }

  private void assertEqualsModel(RunStack stack, int ids) {
    stack.runs().forEach(RunCheck::verify);
    for (Direction direction : Direction.values()) {
      Map<List<Integer>, Double> found = new HashMap<>();
      for (int rank = 0; rank < stack.ranking().ranks(ids); rank++) {
        Records list = Cursor.byRank(stack).list(direction, rank);
        assertThat(stack.degree(direction, rank)).isEqualTo(list.size());
        Cursor cursor = Cursor.byRank(stack).open(direction, rank);
        assertThat(IntStream.generate(cursor::next).takeWhile(next -> next >= 0).sorted())
            .containsExactlyElementsOf(
                IntStream.range(0, list.size()).mapToObj(list::neighbor).toList());
        for (int i = 0; i < list.size(); i++) {
          List<Integer> edge =
              List.of(stack.ranking().id(rank), stack.ranking().id(list.neighbor(i)));
          found.put(direction == Direction.OUT ? edge : edge.reversed(), list.weight(i));
        }
      }
      assertThat(found).isEqualTo(model);
      if (stack.runs().size() > 1) {
        assertRewritten(stack, direction);
      }
    }
    assertThat(stack.edges())
        .isEqualTo(
            model.keySet().stream()
                .filter(e -> stack.shape().directed() || e.get(0) <= e.get(1))
                .count());
  }

  /** Each vertex has its whole list either among the rewritten ones, or in what the runs add. */
  private void assertRewritten(RunStack stack, Direction direction) {
    RunBuilder scratch =
        new RunBuilder(
            stack.shape(),
            new RunFiles(new RealMachine().disk(), List.of(first), false),
            workers,
            1 << 12);
    Rewritten rewritten =
        Rewritten.of(stack, stack.shape().stored(direction), stack.shape().weighted(), scratch, 99);
    BitSet replaced = BitSet.valueOf(rewritten.vertices());
    for (int rank = 0; rank < stack.ranks(); rank++) {
      Records found = new Records(stack.shape().weighted());
      for (Run run : replaced.get(rank) ? List.of(rewritten.run()) : stack.runs()) {
        run.added(direction).appendTo(found, rank, 0);
      }
      int size = found.size();
      found.resolve();
      assertThat(found.size()).isEqualTo(size);
      assertThat(words(found)).isEqualTo(words(Cursor.byRank(stack).list(direction, rank)));
    }
  }

  private static int[] words(Records list) {
    return IntStream.range(0, list.length()).map(list::word).toArray();
  }
}
