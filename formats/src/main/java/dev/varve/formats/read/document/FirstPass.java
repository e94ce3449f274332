package dev.varve.formats.read.document;

import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a first pass finds out about a document: all that must be known before its first edge is
 * stored. It holds the vertices only if their keys are not their ids.
 */
final class FirstPass implements GraphParser.Listener {
  private static final int MOST_ATTRIBUTES = 64;

  private final GraphParser parser;
  private final Map<String, String> labels = new HashMap<>();
  private final Set<String> takenLabels = new HashSet<>();
  private final List<String> ids = new ArrayList<>();
  private final Set<String> endIds = new HashSet<>();
  private final Map<String, String> firstValues = new LinkedHashMap<>();
  private final Map<String, Long> uses = new HashMap<>();
  private long edges;
  private boolean labelled = true;
  private boolean directed = true;
  private boolean byPlace;
  private boolean byLabel;
  private final Set<@Nullable Boolean> directions = new HashSet<>();
  private long firstEdgeLine;

  FirstPass(GraphParser parser) throws IOException {
    this.parser = parser;
    while (parser.next(this)) {
      // The parser tells this object all.
    }
    boolean allIds = new HashSet<>(ids).containsAll(endIds);
    boolean allLabels = takenLabels.containsAll(endIds);
    byLabel =
        usesLabels()
            && !endIds.isEmpty()
            && (parser.hasTextEnds() ? allLabels || !allIds : allLabels && !allIds);
    byPlace =
        !allIds
            && endIds.stream()
                .mapToLong(Numbers::natural)
                .allMatch(place -> place >= 0 && place < ids.size());
    endIds.clear();
  }

  @Override
  public void direction(boolean directed) {
    this.directed = directed;
  }

  @Override
  public void vertex(String id, @Nullable String label) {
    if (parser.mayCountVertices()) {
      ids.add(id);
    }
    if (labelled && label != null && !label.isEmpty() && takenLabels.add(label)) {
      labels.put(id, label);
    } else if (labelled) {
      labelled = false;
      labels.clear();
      takenLabels.clear();
    }
  }

  @Override
  public void edge(
      String source, String target, @Nullable Boolean own, Map<String, String> attributes) {
    firstEdgeLine = firstEdgeLine == 0 ? parser.line() : firstEdgeLine;
    directions.add(own);
    edges++;
    if (parser.mayCountVertices()) {
      endIds.add(source);
      endIds.add(target);
    }
    attributes.forEach(
        (name, value) -> {
          if (firstValues.size() < MOST_ATTRIBUTES) {
            firstValues.putIfAbsent(name, value);
          }
          if (firstValues.containsKey(name)) {
            uses.merge(name, 1L, Long::sum);
          }
        });
  }

  /** Returns the key of a declared vertex. */
  String key(String id) {
    return labels.getOrDefault(id, id);
  }

  /** Returns the key of an edge's end. */
  String end(String id) {
    if (byLabel) {
      return id;
    } else if (takenLabels.contains(id) && !labels.containsKey(id) && Numbers.natural(id) >= 0) {
      throw Fault.ofRow(
          "no vertex has the id %s, and another has that label; declare the vertex, or mend the edge"
              .formatted(id));
    }
    return key(byPlace ? ids.get(Integer.parseInt(id)) : id);
  }

  boolean isDirected(@Nullable Boolean own) {
    return own != null ? own : directed;
  }

  /** Tells whether no edge is directed. */
  boolean isUndirected() {
    return directions.isEmpty() ? !directed : directions.stream().noneMatch(this::isDirected);
  }

  boolean usesLabels() {
    return !labels.isEmpty();
  }

  List<String> attributes() {
    return List.copyOf(firstValues.keySet());
  }

  long edgesWithout(String attribute) {
    return edges - uses.getOrDefault(attribute, 0L);
  }

  boolean isNumeric(String attribute) {
    return Weights.isNumber(firstValue(attribute));
  }

  String firstValue(String attribute) {
    return firstValues.getOrDefault(attribute, "");
  }

  long firstEdgeLine() {
    return Math.max(1, firstEdgeLine);
  }
}
