package dev.varve.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.View;
import dev.varve.core.Key;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** An edge with its keys as text, to compare what Spark reads with what the store says. */
record Edge(String source, String target, double weight) implements Serializable {
  /** Returns a view's edges; an undirected one once, from the key that Spark finds smaller. */
  static List<Edge> of(View view) {
    List<Key> keys = new ArrayList<>();
    view.forEachVertex(keys::add);
    Comparator<Key> order =
        keys.stream().allMatch(key -> key instanceof Key.Int)
            ? Comparator.naturalOrder()
            : Comparator.comparing(key -> key.toString().getBytes(UTF_8), Arrays::compareUnsigned);
    List<Edge> edges = new ArrayList<>();
    view.forEachEdge(
        (source, target, weight) -> {
          Edge edge = new Edge(source.toString(), target.toString(), weight);
          edges.add(view.directed() || order.compare(source, target) <= 0 ? edge : edge.reversed());
        });
    return edges;
  }

  static List<Edge> of(Dataset<Row> frame) {
    return frame.collectAsList().stream()
        .map(
            row ->
                new Edge(
                    row.get(0).toString(),
                    row.get(1).toString(),
                    row.size() > 2 ? row.getDouble(2) : 1))
        .toList();
  }

  /** Returns the edges in an order of their own, since comparing in any order is quadratic. */
  static List<String> sorted(List<Edge> edges) {
    return edges.stream().map(Edge::toString).sorted().toList();
  }

  Edge reversed() {
    return new Edge(target, source, weight);
  }
}
