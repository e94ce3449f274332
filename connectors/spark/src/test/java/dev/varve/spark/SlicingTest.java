package dev.varve.spark;

import static dev.varve.spark.Edge.sorted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlicingTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void partitionsAreAboutEqualThoughOneHubHasMostEdges(boolean directed) {
    Batch batch = Stores.band(5_000, 4);
    // More ids than a census has ranges.
    IntStream.range(0, 70_000).forEach(leaf -> batch.add(2_500, 10_000 + leaf));
    List<Edge> edges = Stores.write(directory, Stores.SMALL.directed(directed), batch);

    Job job = new Job(List.of(directory), Map.of("numPartitions", "9"));

    assertThat(sizes(job)).hasSize(9).allSatisfy(size -> assertThat(size).isBetween(9_500, 10_500));
    assertThat(sorted(job.edges())).isEqualTo(sorted(edges));
  }

  @Test
  void storesSharePartitionsByTheirSize() {
    Stores.write(directory.resolve("a"), Stores.SMALL, Stores.band(300, 10));
    Stores.write(directory.resolve("b"), Stores.SMALL, Stores.band(100, 10));
    Stores.write(directory.resolve("c"), Stores.SMALL, new Batch().addVertex(1));

    Job job = new Job(List.of("a", "b", "c").stream().map(directory::resolve).toList(), Map.of());

    assertThat(sizes(job)).containsExactly(1000, 1000, 1000, 1000);
  }

  @Test
  void aStoreWithoutTheSourceThatIsAskedForGetsNoTask() {
    Stores.write(directory.resolve("a"), Stores.SMALL, new Batch().add(1, 2).add(3, 4));
    Stores.write(directory.resolve("b"), Stores.SMALL, new Batch().add(2, 1).add(4, 5));
    List<Path> stores = List.of(directory.resolve("a"), directory.resolve("b"));

    Job job = new Job(stores, Map.of(), new EqualTo("src", 2L));

    assertThat(job.tasks()).isOne();
    assertThat(job.edges()).containsExactly(new Edge("2", "1", 1));
    assertThat(new Job(stores, Map.of(), new EqualTo("src", 9L)).tasks()).isZero();
  }

  @Test
  void keysAreLongsAgainOnceTheLastStringIsRemoved() {
    Stores.write(directory, Stores.SMALL, Stores.band(50, 20).add("", "1").add("x", "2"));
    Stores.write(directory, Stores.SMALL, new Batch().removeVertex("x"));
    assertThat(new Job(directory).schema.apply("src").dataType()).isEqualTo(DataTypes.StringType);

    List<Edge> edges = Stores.write(directory, Stores.SMALL, new Batch().removeVertex(""));

    Job job = new Job(List.of(directory), Map.of("numPartitions", "1"));
    assertThat(job.schema.apply("src").dataType()).isEqualTo(DataTypes.LongType);
    assertThat(sorted(job.edges())).isEqualTo(sorted(edges));
  }

  @Test
  void anEmptySnapshotIsAnEmptyTable() {
    Stores.write(directory, Stores.SMALL, new Batch());

    assertThat(new Job(directory).edges()).isEmpty();
    assertThat(new Job(List.of(directory), Map.of("vertices", "true")).vertices()).isEmpty();
  }

  private static List<Integer> sizes(Job job) {
    return IntStream.range(0, job.tasks()).mapToObj(task -> job.edges(task).size()).toList();
  }
}
