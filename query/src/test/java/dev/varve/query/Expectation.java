package dev.varve.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Key;
import dev.varve.query.algorithms.Betweenness;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Clustering;
import dev.varve.query.algorithms.Communities;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.KCore;
import dev.varve.query.algorithms.Neighborhood;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.PageRankDelta;
import dev.varve.query.algorithms.Radii;
import dev.varve.query.algorithms.Similar;
import dev.varve.query.algorithms.Spmv;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.algorithms.StrongComponents;
import dev.varve.query.algorithms.Triangles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An algorithm with the values of its twin, and the relative error that is allowed. */
record Expectation(Algorithm algorithm, Map<Key, ?> values, double tolerance) {
  /** Returns every algorithm. Those that take time in n² run on small graphs only. */
  static List<Expectation> all(Model model) {
    Twins twins = new Twins(model);
    List<Key> vertices = List.copyOf(model.vertices());
    Map<Key, Double> x = new HashMap<>();
    vertices.stream().limit(vertices.size() / 2).forEach(v -> x.put(v, x.size() % 9 + 0.5));
    Map<Key, Double> ranks = twins.pageRank(200, 1e-8);
    List<Expectation> all = new ArrayList<>();
    all.add(new Expectation(new PageRank(5), twins.pageRank(5, 0), 1e-6));
    all.add(new Expectation(new PageRankDelta(), ranks, 0.01));
    all.add(new Expectation(new Components(), twins.components(), 0));
    all.add(new Expectation(new Communities(3), twins.communities(3), 0));
    all.add(new Expectation(new Triangles(), twins.triangles(), 0));
    all.add(new Expectation(new Clustering(), twins.clustering(), 1e-12));
    all.add(new Expectation(new StrongComponents(), twins.strongComponents(), 0));
    all.add(
        new Expectation(
            new PageRank(4).usingWeights(),
            twins.pageRank(4, 0, 0.85, true, model.vertices()),
            1e-6));
    all.add(new Expectation(new KCore(), twins.cores(), 0));
    all.add(new Expectation(new Spmv(), twins.spmv(v -> 1.0), 1e-12));
    all.add(new Expectation(new Spmv(x), twins.spmv(v -> x.getOrDefault(v, 0.0)), 1e-12));
    if (vertices.size() <= 64) {
      double pairs = model.directed ? 1 : 0.5;
      all.add(new Expectation(new PageRank(), ranks, 1e-3));
      all.add(new Expectation(new Betweenness(), twins.betweenness(vertices, pairs), 1e-9));
      all.add(new Expectation(new Radii(), twins.radii(vertices), 0));
    }
    if (!vertices.isEmpty()) {
      Key source = vertices.getFirst();
      List<Key> sources = List.of(source, vertices.get(vertices.size() / 2), vertices.getLast());
      Map<Key, Double> near = twins.hops(source, model::around);
      near.values().removeIf(hops -> hops > 2);
      PageRank personal = new PageRank(4).withSources(sources).withDamping(0.6);
      all.add(
          new Expectation(personal, twins.pageRank(4, 0, 0.6, false, Set.copyOf(sources)), 1e-6));
      all.add(
          new Expectation(
              personal.usingWeights().withTolerance(1e-12),
              twins.pageRank(4, 0, 0.6, true, Set.copyOf(sources)),
              1e-12));
      all.add(new Expectation(new Similar(source), twins.similar(source), 0));
      all.add(new Expectation(new Bfs(source), twins.bfs(source), 0));
      all.add(new Expectation(new Sssp(source), twins.sssp(source), 1e-12));
      all.add(new Expectation(new Neighborhood(source, 2, Along.BOTH), near, 0));
      all.add(new Expectation(Radii.from(sources), twins.radii(sources), 0));
      all.add(
          new Expectation(Betweenness.from(source), twins.betweenness(List.of(source), 1), 1e-9));
    }
    return all;
  }

  void check(Result result) {
    String what = algorithm.getClass().getSimpleName() + " on " + result.summary().engine();
    Map<Key, Result.Entry> found = new HashMap<>();
    result.forEach(entry -> found.put(entry.vertex(), entry));
    assertThat(result.size()).as(what).isEqualTo(values.size()).isEqualTo(found.size());
    List<String> wrong = new ArrayList<>();
    values.forEach(
        (vertex, expected) -> {
          if (wrong.size() < 5 && !matches(found.get(vertex), expected)) {
            wrong.add(vertex + " should have " + expected + ": " + found.get(vertex));
          }
        });
    assertThat(wrong).as(what).isEmpty();
  }

  private boolean matches(Result.Entry entry, Object expected) {
    if (entry == null || !(expected instanceof Double number)) {
      return entry != null && expected.equals(entry.label());
    }
    return number == entry.value()
        || (!number.isInfinite() && Math.abs(entry.value() - number) <= tolerance * number);
  }
}
