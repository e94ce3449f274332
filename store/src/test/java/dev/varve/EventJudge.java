package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Degree;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** Holds each way of reading a view to what the model says of it. */
record EventJudge(EventModel model, EventModel.Question question, View view, Random random) {
  /** Single reads come first, since a pass builds runs. */
  void judge() {
    assertThat(view.clock()).isEqualTo(model.clock());
    Map<List<Key>, Double> edges = model.edges(question);
    Map<Key, Double> totals = model.totals(question);
    for (Key vertex : model.named()) {
      assertThat(view.contains(vertex))
          .as("%s in %s", vertex, question)
          .isEqualTo(totals.containsKey(vertex));
      if (totals.containsKey(vertex) || isNarrow()) {
        judgeList(vertex, Direction.OUT, edges);
        judgeList(vertex, Direction.IN, edges);
      }
    }
    judgeEvents();
    judgePasses(edges, totals);
  }

  /**
   * An end of the range that is not open may still be the window's own, so only the other counts.
   */
  private boolean isNarrow() {
    return question.to() != null || question.kinds() != null || question.rule() != model.rule;
  }

  private void judgeList(Key vertex, Direction direction, Map<List<Key>, Double> edges) {
    Map<Key, Double> expected = new HashMap<>();
    int own = direction == Direction.OUT ? 0 : 1;
    edges.entrySet().stream()
        .filter(edge -> edge.getKey().get(own).equals(vertex))
        .forEach(edge -> expected.put(edge.getKey().get(1 - own), edge.getValue()));
    Map<Key, Double> found = new HashMap<>();
    view.forEachNeighbor(
        vertex,
        direction,
        neighbor -> assertThat(found.put(neighbor.key(), neighbor.weight())).isNull());
    assertThat(found).as("%s of %s in %s", direction, vertex, question).isEqualTo(expected);
    assertThat(view.degree(vertex, direction)).isEqualTo(expected.size());
  }

  private void judgeEvents() {
    List<Event> expected = model.events(question);
    assertThat(view.events(EventQuery.all())).isEqualTo(expected);
    assertThat(view.eventCounts())
        .isEqualTo(
            expected.stream()
                .collect(
                    Collectors.groupingBy(
                        event -> event.kind().orElse(""), Collectors.counting())));
    List<Event> all = model.events(model.whole());
    Map<List<Key>, Double> edges = model.edges(question);
    for (int i = 0; i < Math.min(12, all.size()); i++) {
      Event any = all.get(random.nextInt(all.size()));
      Double weight = edges.get(List.of(any.source(), any.target()));
      assertThat(view.weight(any.source(), any.target()))
          .isEqualTo(weight == null ? OptionalDouble.empty() : OptionalDouble.of(weight));
      Optional<Key> source = Optional.of(any.source()).filter(_ -> random.nextInt(3) > 0);
      Optional<Key> target = Optional.of(any.target()).filter(_ -> random.nextBoolean());
      List<Event> wanted =
          expected.stream()
              .filter(
                  event ->
                      runs(source, target, event.source(), event.target())
                          || (!model.directed
                              && runs(source, target, event.target(), event.source())))
              .toList();
      int last = random.nextBoolean() ? Integer.MAX_VALUE : random.nextInt(9);
      assertThat(view.events(new EventQuery(source, target, Optional.empty(), last)))
          .isEqualTo(wanted.subList(Math.max(0, wanted.size() - last), wanted.size()));
    }
  }

  private static boolean runs(Optional<Key> source, Optional<Key> target, Key from, Key to) {
    return source.orElse(from).equals(from) && target.orElse(to).equals(to);
  }

  private void judgePasses(Map<List<Key>, Double> edges, Map<Key, Double> totals) {
    Map<List<Key>, Double> passed = new HashMap<>();
    long[] visits = {0};
    view.forEachEdge(
        (source, target, weight) -> {
          visits[0]++;
          passed.put(List.of(source, target), weight);
          passed.put(model.directed ? List.of(source, target) : List.of(target, source), weight);
        });
    assertThat(passed).isEqualTo(edges);
    assertThat(view.edgeCount())
        .isEqualTo(visits[0])
        .isEqualTo(
            edges.keySet().stream()
                .filter(edge -> model.directed || edge.getFirst().compareTo(edge.getLast()) <= 0)
                .count());
    List<Key> vertices = new ArrayList<>();
    view.forEachVertex(vertices::add);
    assertThat(vertices).hasSize((int) view.vertexCount()).hasSameSizeAs(totals.keySet());
    assertThat(Set.copyOf(vertices)).isEqualTo(totals.keySet());
    Engine any = List.of(Engine.MEMORY, Engine.CHUNKS, Engine.EXTERNAL).get(random.nextInt(3));
    for (Engine engine : List.of(Engine.AUTO, any)) {
      try (Result result =
          view.run(
              new Degree(Direction.OUT).usingWeights(), RunOptions.defaults().engine(engine))) {
        assertThat(values(result)).isEqualTo(totals);
      }
    }
    if (random.nextInt(4) == 0) {
      judgeStretches(random.nextBoolean());
    }
    model.named().stream()
        .filter(vertex -> isNarrow() && !totals.containsKey(vertex))
        .findAny()
        .ifPresent(this::judgeSearchFromNowhere);
  }

  /** Stretches of a quarter of the events' span, which between them have each event. */
  private void judgeStretches(boolean weighted) {
    List<Event> events = model.events(question);
    if (events.isEmpty()) {
      return;
    }
    Duration length =
        Duration.between(events.getFirst().time(), model.clock().orElseThrow())
            .dividedBy(4)
            .truncatedTo(ChronoUnit.MILLIS)
            .plusSeconds(2);
    List<Event> covered = new ArrayList<>();
    Degree degree = weighted ? new Degree(Direction.OUT).usingWeights() : new Degree(Direction.OUT);
    view.runEach(
        view.stretches(length, ZoneOffset.UTC),
        degree,
        RunOptions.defaults(),
        (stretch, result) -> {
          EventModel.Question part =
              new EventModel.Question(
                  stretch.from(),
                  stretch.to(),
                  question.kinds(),
                  question.least(),
                  question.most(),
                  question.rule());
          Map<Key, Double> expected = model.totals(part);
          if (!weighted) {
            expected.replaceAll((_, _) -> 0.0);
            model
                .edges(part)
                .keySet()
                .forEach(edge -> expected.merge(edge.getFirst(), 1.0, Double::sum));
          }
          assertThat(values(result)).as("%s", part).isEqualTo(expected);
          covered.addAll(model.events(part));
        });
    assertThat(covered).isEqualTo(events);
  }

  private void judgeSearchFromNowhere(Key source) {
    try (Result hops = view.run(new Bfs(source))) {
      assertThat(hops.size()).isEqualTo(view.vertexCount() + 1);
      values(hops)
          .forEach(
              (vertex, value) ->
                  assertThat(value)
                      .isEqualTo(vertex.equals(source) ? 0 : Double.POSITIVE_INFINITY));
    }
  }

  static Map<Key, Double> values(Result result) {
    Map<Key, Double> values = new HashMap<>();
    result.forEach(entry -> values.put(entry.vertex(), entry.value() + 0.0));
    return values;
  }
}
