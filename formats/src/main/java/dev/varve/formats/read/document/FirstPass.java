package dev.varve.formats.read.document;

import dev.varve.formats.NameTokens;
import dev.varve.formats.read.document.GraphParser.Direction;
import dev.varve.formats.read.table.Members.Cell;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a first pass finds out about a document: all that must be known before its first edge is
 * stored. It holds the vertices only if their keys are not their ids.
 */
final class FirstPass implements GraphParser.Listener {
  private static final int MOST_ATTRIBUTES = 1 << 12;

  private final GraphParser parser;
  private final Map<String, String> labels = new HashMap<>();
  private final Set<String> takenLabels = new HashSet<>();
  private final List<String> ids = new ArrayList<>();
  private final Set<String> endIds = new HashSet<>();
  private final List<Map<String, Cell>> sample = new ArrayList<>();
  private final Map<String, Long> uses = new HashMap<>();
  private long edges;
  private boolean labelled = true;
  private boolean directed = true;
  private boolean escaped;
  private boolean byPlace;
  private boolean byLabel;
  private final Set<Direction> directions = EnumSet.noneOf(Direction.class);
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
  public void idsHaveEscapes() {
    escaped = true;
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
  public void edge(String source, String target, Direction own, Map<String, String> attributes) {
    firstEdgeLine = firstEdgeLine == 0 ? parser.line() : firstEdgeLine;
    directions.add(own);
    edges++;
    if (parser.mayCountVertices()) {
      endIds.add(source);
      endIds.add(target);
    }
    if (uses.size() < MOST_ATTRIBUTES) {
      if (edges <= Lines.SAMPLE_LINES || !uses.keySet().containsAll(attributes.keySet())) {
        sample.add(DocumentSource.row(source, target, attributes));
      }
      attributes.keySet().forEach(name -> uses.merge(name, 1L, Long::sum));
    }
  }

  /** Returns the key of a declared vertex. */
  String key(String id) {
    return escaped ? NameTokens.decode(id) : labels.getOrDefault(id, id);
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

  Direction resolve(Direction own) {
    return own == Direction.USUAL ? Direction.of(directed) : own;
  }

  /** Tells whether edges are undirected, and none is directed. */
  boolean isUndirected() {
    List<Direction> all = directions.stream().map(this::resolve).toList();
    return all.isEmpty()
        ? !directed
        : all.contains(Direction.UNDIRECTED) && !all.contains(Direction.DIRECTED);
  }

  boolean usesLabels() {
    return !labels.isEmpty();
  }

  boolean hasEdges() {
    return edges > 0;
  }

  /**
   * Returns the first edges, and the first with each attribute; or an empty edge if there is none.
   */
  List<Map<String, Cell>> sample() {
    return hasEdges() ? sample : List.of(DocumentSource.row("", "", Map.of()));
  }

  long edgesWithout(String attribute) {
    return edges - uses.getOrDefault(attribute, 0L);
  }

  long firstEdgeLine() {
    return Math.max(1, firstEdgeLine);
  }
}
