package dev.varve.golden;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.View;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A graph at one version, in plain maps. Its text has a line for each vertex and its out-edges. */
final class Content {
  final boolean directed;
  final boolean weighted;
  final Map<String, Long> positions = new TreeMap<>();
  long version;

  private final Map<Key, Map<Key, Double>> out = new TreeMap<>();
  private final Map<Key, Map<Key, Double>> in = new TreeMap<>();

  Content(boolean directed, boolean weighted) {
    this.directed = directed;
    this.weighted = weighted;
  }

  static Content parse(List<String> lines) {
    List<String> shape = List.of(lines.getFirst().split("\t", -1));
    Content content = new Content(shape.contains("directed"), shape.contains("weighted"));
    for (String line : lines.subList(1, lines.size())) {
      String[] fields = line.split("\t", -1);
      switch (fields[0]) {
        case "version" -> content.version = Long.parseLong(fields[1]);
        case "position" -> content.positions.put(fields[1], Long.parseLong(fields[2]));
        case "vertex" -> {
          content.addVertex(Key.of(fields[1]));
          for (int i = 2; i < fields.length; i += content.weighted ? 2 : 1) {
            double weight = content.weighted ? Double.parseDouble(fields[i + 1]) : 1;
            content.add(Key.of(fields[1]), Key.of(fields[i]), weight);
          }
        }
        default -> throw new IllegalArgumentException(line);
      }
    }
    return content;
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add((directed ? "" : "un") + "directed\t" + (weighted ? "" : "un") + "weighted");
    lines.add("version\t" + version);
    positions.forEach((source, position) -> lines.add("position\t" + source + "\t" + position));
    out.forEach((vertex, edges) -> lines.add("vertex\t" + vertex + text(edges)));
    return lines;
  }

  private String text(Map<Key, Double> edges) {
    return edges.entrySet().stream()
        .map(edge -> "\t" + edge.getKey() + (weighted ? "\t" + edge.getValue() : ""))
        .collect(joining());
  }

  List<Key> vertices() {
    return List.copyOf(out.keySet());
  }

  Map<Key, Double> edges(Key vertex, Direction direction) {
    return (direction == Direction.OUT ? out : in).getOrDefault(vertex, Map.of());
  }

  void addVertex(Key vertex) {
    out.computeIfAbsent(vertex, _ -> new TreeMap<>());
    in.computeIfAbsent(vertex, _ -> new TreeMap<>());
  }

  void add(Key source, Key target, double weight) {
    addVertex(source);
    addVertex(target);
    out.get(source).put(target, weight);
    in.get(target).put(source, weight);
    if (!directed) {
      out.get(target).put(source, weight);
      in.get(source).put(target, weight);
    }
  }

  void remove(Key source, Key target) {
    out.get(source).remove(target);
    in.get(target).remove(source);
    if (!directed) {
      out.get(target).remove(source);
      in.get(source).remove(target);
    }
  }

  void removeVertex(Key vertex) {
    List.copyOf(out.get(vertex).keySet()).forEach(target -> remove(vertex, target));
    List.copyOf(in.get(vertex).keySet()).forEach(source -> remove(source, vertex));
    out.remove(vertex);
    in.remove(vertex);
  }

  /** Compares the counts, the passes over all vertices and edges, and both lists of each key. */
  void assertEquals(View view) {
    assertThat(view.version()).isEqualTo(version);
    assertThat(view.directed()).isEqualTo(directed);
    assertThat(view.weighted()).isEqualTo(weighted);
    assertThat(view.vertexCount()).isEqualTo(out.size());

    Content passed = new Content(directed, weighted);
    long[] visits = {0};
    view.forEachVertex(passed::addVertex);
    assertThat(passed.vertices()).isEqualTo(vertices());
    view.forEachEdge(
        (source, target, weight) -> {
          assertThat(passed.edges(source, Direction.OUT).get(target)).as("seen before").isNull();
          passed.add(source, target, weight);
          visits[0]++;
        });
    assertThat(view.edgeCount()).isEqualTo(visits[0]);

    for (Key vertex : out.keySet()) {
      assertSame(passed.edges(vertex, Direction.OUT), vertex, Direction.OUT);
      for (Direction direction : List.of(Direction.OUT, Direction.IN)) {
        Map<Key, Double> list = new HashMap<>();
        view.forEachNeighbor(vertex, direction, next -> list.put(next.key(), next.weight()));
        assertSame(list, vertex, direction);
        assertThat(view.degree(vertex, direction)).isEqualTo(list.size());
      }
    }
  }

  private void assertSame(Map<Key, Double> found, Key vertex, Direction direction) {
    if (!found.equals(edges(vertex, direction))) {
      assertThat(found).as("%s of %s", direction, vertex).isEqualTo(edges(vertex, direction));
    }
  }
}
