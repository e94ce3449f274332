package dev.varve.server.results;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
 * @param graph what to run on; without a snapshot, the graph as it is when the job starts
 */
record JobSpec(String name, Algorithm algorithm, Engine engine, ViewSpec graph) {
  private static final int MOST = Integer.MAX_VALUE;

  /** Reads a body that may have these members beside the algorithm's own. */
  static JobSpec of(ObjectNode body, String members) {
    if (!body.hasNonNull("algorithm")) {
      throw new Refusal(400, "name the algorithm, as in {\"algorithm\": \"pagerank\"}");
    }
    Catalog entry = Catalog.named(Arguments.text("algorithm", body.get("algorithm")));
    List<String> known = new ArrayList<>(List.of(("algorithm engine " + members).split(" ")));
    entry
        .parameters()
        .forEach(name -> known.add(name.equals("along") || name.equals("in") ? "direction" : name));
    List<Key> sources = known.contains("source") ? sources(body.remove("source")) : List.of();
    Map<Key, Double> vector = known.contains("vector") ? vector(body.remove("vector")) : null;
    Arguments given = new Arguments().add(body, known);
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
            .useWeights(given.flag("use-weights").orElse(false))
            .along(given.choice("direction", Along.OUT));
    return new JobSpec(
        entry.toString(),
        entry.create(parameters),
        given.choice("engine", Engine.AUTO),
        ViewSpec.of(given));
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
