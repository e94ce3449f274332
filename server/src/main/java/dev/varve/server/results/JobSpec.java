package dev.varve.server.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Key;
import dev.varve.formats.Printable;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Engine;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import dev.varve.server.ViewSpec;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a job is asked to do.
 *
 * @param precheck fails on a graph that the algorithm would refuse
 * @param graph what to run on; without a snapshot, the graph as it is when the job starts
 */
record JobSpec(
    String name, Algorithm algorithm, Algorithm precheck, Engine engine, ViewSpec graph) {
  private static final int MOST = Integer.MAX_VALUE;

  /** Reads the body of a job, or of a watch. */
  static JobSpec of(ObjectNode body, Varve store, boolean watched) {
    if (!body.hasNonNull("algorithm")) {
      throw new Refusal(400, "name the algorithm, as in {\"algorithm\": \"pagerank\"}");
    }
    Catalog entry = Catalog.named(Arguments.text("algorithm", body.get("algorithm")));
    String members = watched ? "id" : ViewSpec.PARAMETERS;
    List<String> known = new ArrayList<>(List.of(("algorithm engine " + members).split(" ")));
    known.addAll(entry.parameters());
    known.remove("top-down"); // Only the command has it, to study I/O.
    List<Key> sources = known.contains("source") ? sources(body.remove("source")) : List.of();
    Map<Key, Double> vector = known.contains("vector") ? vector(body.remove("vector")) : null;
    Arguments given = new Arguments().add(body, known);
    Engine engine = given.choice("engine", Engine.AUTO);
    boolean useWeights = given.flag("use-weights").orElse(false);
    entry.requireWeights(useWeights, store.weighted());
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
            .useWeights(useWeights)
            .engine(engine)
            .along(given.choice("direction", Along.OUT));
    return new JobSpec(
        entry.toString(),
        entry.create(parameters),
        entry.precheck(parameters, watched),
        engine,
        ViewSpec.of(given));
  }

  /** Refuses a snapshot, a range, a key or a weight with which the job could not run now. */
  void check(Varve store) {
    try (View view = graph.open(store)) {
      view.run(precheck).close();
    }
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
