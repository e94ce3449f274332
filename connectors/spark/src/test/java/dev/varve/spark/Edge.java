package dev.varve.spark;

import dev.varve.View;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** An edge with its keys as text, to compare what Spark reads with what the store says. */
record Edge(String source, String target, double weight) implements Serializable {
  /** Returns a view's edges; an undirected one once, from its smaller key. */
  static List<Edge> of(View view) {
    List<Edge> edges = new ArrayList<>();
    view.forEachEdge(
        (source, target, weight) -> {
          Edge edge = new Edge(source.toString(), target.toString(), weight);
          edges.add(view.directed() || source.compareTo(target) <= 0 ? edge : edge.reversed());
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
