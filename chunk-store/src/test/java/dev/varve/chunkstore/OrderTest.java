package dev.varve.chunkstore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.Order;
import dev.varve.platform.RealMachine;
import dev.varve.platform.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderTest {
  private static final int SIDE = 200;
  private static final int IDS = SIDE * SIDE;
  private static final Shape SHAPE = new Shape(true, false);

  @TempDir Path directory;
  private final Random random = new Random(1);
  private final Changes changes = new Changes(SHAPE);
  private final List<int[]> edges = new ArrayList<>();

  @Test
  void aShuffledGridGetsItsLocalityBack() {
    shuffledGrid();
    Run run = build(Order.AUTO, Long.MAX_VALUE);

    assertThat(run.order()).contains(Order.LOCALITY);
    assertThat(shareOfNearEdges(run)).isGreaterThan(0.9);
    assertThat(shareOfNearEdges(build(Order.NONE, Long.MAX_VALUE))).isLessThan(0.2);
  }

  @Test
  void itDoesSoAlsoWithoutRoomForItsEdges() {
    shuffledGrid();
    Run run = build(Order.AUTO, 1 << 16);
    assertThat(run.order()).contains(Order.LOCALITY);
    assertThat(shareOfNearEdges(run)).isGreaterThan(0.9);
  }

  @Test
  void circlesOfFriendsAreKeptTogether() {
    for (int i = 0; i < 10 * IDS; i++) {
      int source = random.nextInt(IDS);
      add(
          source,
          i % 8 == 0 ? random.nextInt(IDS) : source % 1000 + 1000 * random.nextInt(IDS / 1000));
    }

    assertThat(build(Order.AUTO, Long.MAX_VALUE).order()).contains(Order.LOCALITY);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(doubles = {1, 4})
  void aRandomGraphGoesByDegreeWithOrWithoutHubs(double skew) {
    for (int i = 0; i < 10 * IDS; i++) {
      add(
          (int) (IDS * Math.pow(random.nextDouble(), skew)),
          (int) (IDS * Math.pow(random.nextDouble(), skew)));
    }

    assertThat(build(Order.AUTO, Long.MAX_VALUE).order()).contains(Order.DEGREE);
  }

  private void shuffledGrid() {
    List<Integer> ids = new ArrayList<>(IntStream.range(0, IDS).boxed().toList());
    Collections.shuffle(ids, random);
    for (int v = 0; v < IDS; v++) {
      if ((v + 1) % SIDE != 0) {
        add(ids.get(v), ids.get(v + 1));
      }
      if (v + SIDE < IDS) {
        add(ids.get(v), ids.get(v + SIDE));
      }
    }
  }

  private void add(int source, int target) {
    changes.put(source, target, 0, 1);
    edges.add(new int[] {source, target});
  }

  private Run build(Order order, long allowance) {
    RunFiles files = new RunFiles(new RealMachine().disk(), List.of(directory), false);
    return new RunBuilder(SHAPE, files, Workers.inline(), allowance)
        .base(
            random.nextLong(),
            changes,
            new Vertices(IDS, 0, _ -> false, _ -> 0),
            new BaseFormat(order, false));
  }

  private double shareOfNearEdges(Run run) {
    Ranking ranking = new RunStack(SHAPE, List.of(run)).ranking();
    return (double)
            edges.stream()
                .filter(edge -> Math.abs(ranking.rank(edge[0]) - ranking.rank(edge[1])) < 2048)
                .count()
        / edges.size();
  }
}
