package dev.varve.formats.read.document;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.core.Direction;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.json.JsonValue;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.PauseDetector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * JSON with a list of nodes and a list of links, as NetworkX, D3, Cytoscape and vis.js write it. A
 * link names its ends by their ids, or by their places in the list of nodes.
 */
public final class NodeLinkParser implements GraphParser {
  private static final Set<String> NODES = Set.of("nodes", "vertices");
  private static final Set<String> LINKS = Set.of("links", "edges");

  /** Objects that hold those lists. */
  private static final Set<String> WRAPPERS = Set.of("graph", "elements");

  /** The member in which NetworkX's adjacency_data has its edges. */
  private static final String ADJACENCY = "adjacency";

  private static final List<String> IN_ARRAYS = List.of("source", "target", "weight");
  private static final int MOST_SCALARS = 64;

  private enum Inside {
    OBJECT,
    NODES,
    NODES_BY_ID,
    LINKS,
    NODES_AND_LINKS
  }

  private final JsonParser json;
  private Inside inside = Inside.OBJECT;
  private long nodes;
  private boolean hasLinks;
  private boolean hasDirection;
  private boolean hasTextEnds;
  private boolean begun;

  /** The names of the outermost object's plain members. */
  private final List<String> scalars = new ArrayList<>();

  public NodeLinkParser(InputStream in) throws IOException {
    json = JsonValue.parser(new Lines(in, -1, PauseDetector.STEADY).afterMark());
  }

  /** Tells whether the first bytes open an object with such a list, rather than one edge. */
  public static boolean recognises(byte[] head) {
    List<String> scalars = new ArrayList<>();
    Set<String> lists = new HashSet<>();
    try (JsonParser json = JsonValue.parser(new ByteArrayInputStream(head))) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        return false;
      }
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        boolean nested = json.nextToken().isStructStart();
        if (nested && holdsGraph(name)) {
          lists.add(name);
        } else if (lists.isEmpty()
            && Set.of("source", "target", "from", "to", "src", "dst").contains(name)) {
          return false;
        } else if (!nested) {
          scalars.add(name);
        }
        json.skipChildren();
      }
    } catch (IOException cutShort) {
      // What came before decides.
    }
    boolean both =
        lists.stream().anyMatch(NODES::contains) && lists.stream().anyMatch(LINKS::contains);
    return both || (!lists.isEmpty() && ColumnNames.anyEnds(scalars) == null);
  }

  private static boolean holdsGraph(String name) {
    return NODES.contains(name)
        || LINKS.contains(name)
        || WRAPPERS.contains(name)
        || name.equals(ADJACENCY);
  }

  @Override
  public boolean next(Listener listener) throws IOException {
    try {
      JsonToken token = json.nextToken();
      if (token == null && nodes == 0 && ColumnNames.anyEnds(scalars) != null) {
        throw Fault.ofFile(
            "the object has a source and a target, as an edge does; say --format jsonl");
      } else if (token == null && !hasLinks) {
        throw Fault.ofFile("the JSON has no list called links or edges");
      } else if (token == null) {
        return false;
      } else if (inside == Inside.OBJECT) {
        member(token, listener);
      } else if (token.isStructEnd()) {
        inside = Inside.OBJECT;
      } else if (inside == Inside.NODES_BY_ID) {
        listener.vertex(json.currentName(), null);
        nodes++;
        json.nextToken();
        json.skipChildren();
      } else {
        item(listener);
      }
      return true;
    } catch (JsonProcessingException e) {
      throw Fault.ofFile(JsonValue.malformed(e));
    }
  }

  private void member(JsonToken token, Listener listener) throws IOException {
    if (token == JsonToken.START_OBJECT && json.getParsingContext().getParent().inRoot()) {
      if (begun) {
        throw Fault.ofFile(
            "a second JSON object follows; say --format jsonl if each is an edge, or give each"
                + " graph a file of its own");
      }
      begun = true;
    }
    if (token != JsonToken.FIELD_NAME) {
      return;
    }
    String name = json.currentName();
    boolean outermost = json.getParsingContext().getParent().inRoot();
    JsonToken value = json.nextToken();
    boolean list = value == JsonToken.START_ARRAY;
    if (name.equals("directed") && value.isBoolean()) {
      hasDirection = true;
      listener.direction(json.getBooleanValue());
    } else if (name.equals("options") && value == JsonToken.START_OBJECT) {
      // Graphology has the direction here.
      if (JsonValue.read(json).get("type").text().equals("undirected")) {
        listener.direction(false);
      }
    } else if (name.equals(ADJACENCY) && list && !hasLinks) {
      throw Fault.ofFile(
          "the edges are in lists of neighbours, as NetworkX's adjacency_data writes them; save the"
              + " graph with node_link_data");
    } else if (NODES.contains(name) && value.isStructStart()) {
      inside = list ? Inside.NODES : Inside.NODES_BY_ID;
    } else if (name.equals("graph") && list && hasDirection) {
      // NetworkX may list the attributes of the graph here, in pairs that look like edges.
      json.skipChildren();
    } else if ((LINKS.contains(name) || WRAPPERS.contains(name)) && list) {
      inside = LINKS.contains(name) ? Inside.LINKS : Inside.NODES_AND_LINKS;
      hasLinks = true;
    } else if (value.isScalarValue() && outermost && scalars.size() < MOST_SCALARS) {
      scalars.add(name);
    } else if (!WRAPPERS.contains(name)) {
      json.skipChildren();
    }
  }

  private void item(Listener listener) throws IOException {
    JsonValue item = JsonValue.read(json);
    Map<String, JsonValue> members = new LinkedHashMap<>(item.members());
    // The item's own members count before those of the objects in which some tools keep them.
    Stream.of("data", "attributes", "metadata")
        .forEach(name -> item.get(name).members().forEach(members::putIfAbsent));
    for (int i = 0; i < Math.min(IN_ARRAYS.size(), item.items().size()); i++) {
      members.put(IN_ARRAYS.get(i), item.items().get(i));
    }
    members.values().removeIf(JsonValue::isNull);
    if (inside == Inside.NODES || !link(members, listener)) {
      node(item.isNested() ? members : Map.of("id", item), listener);
    }
  }

  /** Tells of a link, or returns false if the item is a node in a list that has both. */
  private boolean link(Map<String, JsonValue> members, Listener listener) {
    List<String> names = List.copyOf(members.keySet());
    ColumnNames.Ends ends =
        members.keySet().containsAll(IN_ARRAYS.subList(0, 2))
            ? new ColumnNames.Ends(names.indexOf("source"), names.indexOf("target"))
            : ColumnNames.anyEnds(names);
    if (ends == null
        && inside == Inside.NODES_AND_LINKS
        && !members.containsKey("source")
        && members.containsKey("id")) {
      return false;
    } else if (ends == null) {
      throw Fault.ofFile(
          "a link has no source or no target among "
              + Printable.list(names)
              + "; call its ends source and target");
    }
    JsonValue source = Objects.requireNonNull(members.remove(names.get(ends.source())));
    JsonValue target = Objects.requireNonNull(members.remove(names.get(ends.target())));
    hasTextEnds |= source.isString() || target.isString();
    Map<String, String> values = new LinkedHashMap<>();
    members.forEach((name, value) -> values.put(name, value.text()));
    listener.edge(
        key(source),
        key(target),
        "true".equals(values.remove("undirected")) ? Direction.UNDIRECTED : Direction.USUAL,
        values);
    return true;
  }

  private void node(Map<String, JsonValue> members, Listener listener) {
    Optional<String> id = first(members, "id", "key", "source");
    listener.vertex(
        id.orElse(Long.toString(nodes)),
        id.isPresent() ? null : first(members, "name", "label").orElse(null));
    nodes++;
  }

  private static Optional<String> first(Map<String, JsonValue> members, String... names) {
    return Stream.of(names)
        .map(members::get)
        .filter(Objects::nonNull)
        .findFirst()
        .map(NodeLinkParser::key);
  }

  /**
   * D3 puts the node itself in a link once it has run. A key of several parts is spelled as Python
   * does.
   */
  private static String key(JsonValue value) {
    return value.isObject()
        ? first(value.members(), "id", "index").orElse("")
        : value.isNested()
            ? value.items().stream()
                .map(NodeLinkParser::key)
                .collect(Collectors.joining(", ", "(", ")"))
            : value.isString() || !value.text().endsWith(".0")
                ? value.text()
                : value.text().substring(0, value.text().length() - 2);
  }

  @Override
  public long line() {
    return json.currentTokenLocation().getLineNr();
  }

  @Override
  public Format format() {
    return Format.NODE_LINK;
  }

  @Override
  public boolean mayCountVertices() {
    return true;
  }

  @Override
  public boolean hasTextEnds() {
    return hasTextEnds;
  }
}
