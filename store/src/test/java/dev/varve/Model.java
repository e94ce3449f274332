package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;

/** A graph in plain collections, which the store must equal. */
final class Model {
  final boolean directed;
  final boolean weighted;
  final Set<Key> vertices = new HashSet<>();

  /** An undirected edge is here both ways round. */
  final Map<List<Key>, Double> edges = new HashMap<>();

  final Map<String, Long> positions = new HashMap<>();
  long version;

  Model(boolean directed, boolean weighted) {
    this.directed = directed;
    this.weighted = weighted;
  }

  Model copy() {
    Model copy = new Model(directed, weighted);
    copy.vertices.addAll(vertices);
    copy.edges.putAll(edges);
    copy.positions.putAll(positions);
    copy.version = version;
    return copy;
  }

  /** Makes up a commit among {@code keys} keys of every kind, and applies it to the model. */
  Batch change(Random random, int updates, int keys) {
    Batch batch = new Batch();
    boolean onlyAdds = random.nextInt(3) == 0;
    for (int i = 0; i < updates; i++) {
      Key source = key(random, keys);
      Key target = key(random, keys);
      int choice = onlyAdds ? 999 : random.nextInt(1000);
      if (choice < 4) {
        batch.removeVertex(source);
        vertices.remove(source);
        edges.keySet().removeIf(edge -> edge.contains(source));
      } else if (choice < 20) {
        batch.addVertex(source);
        vertices.add(source);
      } else if (choice < 350) {
        batch.remove(source, target);
        put(source, target, null);
      } else {
        double weight = weighted ? random.nextInt(4) - 0.5 : 1;
        batch = weighted ? batch.add(source, target, weight) : batch.add(source, target);
        vertices.addAll(List.of(source, target));
        put(source, target, weight);
      }
    }
    version++;
    if (random.nextInt(4) == 0) {
      String source = "source " + random.nextInt(3);
      batch.position(source, version);
      positions.put(source, version);
    }
    return batch;
  }

  static Key key(Random random, int keys) {
    int number = random.nextInt(1 + random.nextInt(keys));
    return switch (number % 8) {
      case 0 -> Key.of("vertex é " + number);
      case 1 -> Key.of(-number * 0x1234_5678_9abL);
      case 2 -> Key.of(Long.MIN_VALUE + number);
      case 3 -> Key.of((long) number << 20);
      default -> Key.of(number);
    };
  }

  /** Returns a view's edges in the form of {@link #edges}. */
  static Map<List<Key>, Double> edgesOf(View view) {
    Map<List<Key>, Double> found = new HashMap<>();
    view.forEachEdge(
        (source, target, weight) -> {
          assertThat(found.put(List.of(source, target), weight)).isNull();
          if (!view.directed()) {
            found.put(List.of(target, source), weight);
          }
        });
    return found;
  }

  void assertEquals(View view) {
    assertThat(view.version()).isEqualTo(version);
    List<Key> found = new ArrayList<>();
    view.forEachVertex(found::add);
    assertThat(new HashSet<>(found)).isEqualTo(vertices);
    assertThat(view.vertexCount()).isEqualTo(vertices.size()).isEqualTo(found.size());
    assertThat(edgesOf(view)).isEqualTo(edges);
    long loops = edges.keySet().stream().filter(edge -> edge.get(0).equals(edge.get(1))).count();
    assertThat(view.edgeCount()).isEqualTo(directed ? edges.size() : (edges.size() + loops) / 2);
    Map<List<Key>, Double> incoming = new HashMap<>();
    for (Key vertex : vertices) {
      int before = incoming.size();
      view.forEachNeighbor(
          vertex,
          Direction.IN,
          source -> incoming.put(List.of(source.key(), vertex), source.weight()));
      assertThat(view.degree(vertex, Direction.IN)).isEqualTo(incoming.size() - before);
    }
    assertThat(incoming).isEqualTo(edges);
    Random random = new Random(version);
    for (int i = 0; i < 100; i++) {
      Key source = key(random, 40);
      Key target = key(random, 40);
      Double weight = edges.get(List.of(source, target));
      assertThat(view.contains(source)).isEqualTo(vertices.contains(source));
      assertThat(view.weight(source, target))
          .isEqualTo(weight == null ? OptionalDouble.empty() : OptionalDouble.of(weight));
    }
  }

  private void put(Key source, Key target, Double weight) {
    edges.compute(List.of(source, target), (edge, old) -> weight);
    if (!directed) {
      edges.compute(List.of(target, source), (edge, old) -> weight);
    }
  }
}
