package dev.varve.server.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.View;
import dev.varve.core.Key;
import dev.varve.formats.Printable;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Engine;
import dev.varve.query.RunOptions;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import dev.varve.server.ViewSpec;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Refusal;
import dev.varve.server.tables.Readings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a job is asked to do.
 *
 * @param precheck fails on a graph that the algorithm would refuse
 * @param graph what to run on; without a snapshot, the graph as it is when the job starts
 */
record JobSpec(
    Catalog entry,
    Algorithm algorithm,
    Algorithm precheck,
    boolean useWeights,
    RunOptions options,
    ViewSpec graph) {
  private static final int MOST = Integer.MAX_VALUE;

  /** What a body asks for, with the members that only this takes. */
  enum Use {
    JOB(ViewSpec.PARAMETERS),
    ROLLING("rolling " + ViewSpec.PARAMETERS),
    WATCH("id combine " + ViewSpec.FILTER);

    private final String members;

    Use(String members) {
      this.members = members;
    }
  }

  static JobSpec of(ObjectNode body, Use use) {
    if (!body.hasNonNull("algorithm")) {
      throw new Refusal(400, "name the algorithm, as in {\"algorithm\": \"pagerank\"}");
    }
    Catalog entry = Catalog.named(Arguments.text("algorithm", body.get("algorithm")));

    List<String> known = new ArrayList<>(List.of(("algorithm engine " + use.members).split(" ")));
    known.addAll(entry.parameters());
    known.remove("top-down"); // Only the command has it, to study I/O.
    List<Key> sources = known.contains("source") ? sources(body.remove("source")) : List.of();
    Map<Key, Double> vector = known.contains("vector") ? vector(body.remove("vector")) : null;
    Arguments given = arguments(body, known);
    Engine engine = given.choice("engine", Engine.AUTO);
    boolean useWeights = given.flag("use-weights").orElse(false);
    ViewSpec.readings(given).checkRule(entry, useWeights);
    Parameters parameters =
        new Parameters()
            .sources(sources)
            .target(given.find("target").map(Key::of).orElse(null))
            .damping(given.decimal("damping").orElse(null))
            .tolerance(given.decimal("tolerance").orElse(null))
            .resolution(given.decimal("resolution").orElse(null))
            .vector(vector)
            .iterations(given.integer("iterations", 0, MOST).orElse(null))
            .samples(given.integer("samples", 1, MOST).orElse(null))
            .hops(given.integer("hops", 0, MOST).orElse(null))
            .seed(given.number("seed", Long.MIN_VALUE, Long.MAX_VALUE).orElse(null))
            .ties(given.flag("ties").orElse(false))
            .useWeights(useWeights)
            .engine(engine)
            .along(given.choice("direction", Along.OUT));
    RunOptions options = RunOptions.defaults().engine(engine);
    options = given.decimal("above").map(options::above).orElse(options);
    options = given.decimal("below").map(options::below).orElse(options);
    return new JobSpec(
        entry,
        entry.create(parameters),
        entry.precheck(parameters, use == Use.WATCH),
        useWeights,
        options,
        ViewSpec.of(given));
  }

  /** Returns the members of a body, in which the kinds may be a list. */
  static Arguments arguments(ObjectNode body, List<String> known) {
    if (body.path("kinds").isArray()) {
      body.put(
          "kinds",
          body.path("kinds")
              .valueStream()
              .map(kind -> Readings.escape(Arguments.text("kinds", kind)))
              .collect(Collectors.joining(",")));
    }
    return new Arguments().add(body, known);
  }

  String name() {
    return entry.toString();
  }

  /** Refuses a key or a weight with which it could not run on a view of its graph. */
  void check(View view) {
    entry.requireWeights(useWeights, view.weighted());
    entry.requireTime(view.window().isPresent());
    view.run(precheck).close();
  }

  private static List<Key> sources(@Nullable JsonNode given) {
    if (given == null || given.isNull()) {
      return List.of();
    }
    List<JsonNode> all = given.isArray() ? given.valueStream().toList() : List.of(given);
    return all.stream().map(source -> Key.of(Arguments.text("source", source))).toList();
  }

  private static @Nullable Map<Key, Double> vector(@Nullable JsonNode given) {
    if (given == null || given.isNull()) {
      return null;
    } else if (!given.isObject()) {
      throw new Refusal(400, "vector must be an object with a number for each key");
    }
    Map<Key, Double> vector = new HashMap<>();
    given.forEachEntry(
        (key, value) -> {
          if (!value.isNumber() || !Double.isFinite(value.asDouble())) {
            throw new Refusal(400, "the vector has no finite number for " + Printable.quote(key));
          }
          vector.put(Key.of(key), value.asDouble());
        });
    return vector;
  }
}
