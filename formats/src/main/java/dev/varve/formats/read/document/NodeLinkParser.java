package dev.varve.formats.read.document;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.json.JsonRow;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.PauseDetector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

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

  /** The members of the current item that are strings. */
  private final Set<String> quoted = new HashSet<>();

  /** The names of the outermost object's plain members. */
  private final List<String> scalars = new ArrayList<>();

  public NodeLinkParser(InputStream in) throws IOException {
    json = JsonRow.parser(new Lines(in, -1, PauseDetector.STEADY).afterMark());
  }

  /** Tells whether the first bytes open an object with such a list, rather than one edge. */
  public static boolean recognises(byte[] head) {
    List<String> scalars = new ArrayList<>();
    Set<String> lists = new HashSet<>();
    try (JsonParser json = JsonRow.parser(new ByteArrayInputStream(head))) {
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
    return both || (!lists.isEmpty() && ends(scalars) == null);
  }

  private static boolean holdsGraph(String name) {
    return NODES.contains(name)
        || LINKS.contains(name)
        || WRAPPERS.contains(name)
        || name.equals(ADJACENCY);
  }

  private static ColumnNames.@Nullable Ends ends(List<String> names) {
    ColumnNames.Ends usual = ColumnNames.usual(names);
    return usual != null ? usual : ColumnNames.likely(names);
  }

  @Override
  public boolean next(Listener listener) throws IOException {
    try {
      JsonToken token = json.nextToken();
      if (token == null && nodes == 0 && ends(scalars) != null) {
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
      throw Fault.ofFile(JsonRow.malformed(e));
    }
  }

  private void member(JsonToken token, Listener listener) throws IOException {
    if (token == JsonToken.START_OBJECT && json.getParsingContext().getParent().inRoot()) {
      if (begun) {
        throw Fault.ofFile(
            "a second JSON object follows; say --format jsonl if each is an edge, or give each graph a file of its own");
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
      readOptions(listener);
    } else if (name.equals(ADJACENCY) && list && !hasLinks) {
      throw Fault.ofFile(
          "the edges are in lists of neighbours, as NetworkX's adjacency_data writes them; save the graph with node_link_data");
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

  /** Graphology has the direction among its options. */
  private void readOptions(Listener listener) throws IOException {
    Map<String, String> options = new HashMap<>();
    collect(options);
    if ("undirected".equals(options.get("type"))) {
      listener.direction(false);
    }
  }

  private void item(Listener listener) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    quoted.clear();
    if (json.currentToken().isStructStart()) {
      collect(values);
    } else {
      values.put("id", text());
    }
    if (inside == Inside.NODES || !link(values, listener)) {
      node(values, listener);
    }
  }

  /** Tells of a link, or returns false if the item is a node in a list that has both. */
  private boolean link(Map<String, String> values, Listener listener) {
    String source = firstOf(values, "source", "from", "src", "0");
    String target = firstOf(values, "target", "to", "dst", "1");
    if (source == null || target == null) {
      List<String> names = List.copyOf(values.keySet());
      ColumnNames.Ends ends = ends(names);
      if (ends != null) {
        source = names.get(ends.source());
        target = names.get(ends.target());
      } else if (inside == Inside.NODES_AND_LINKS
          && source == null
          && values.containsKey("id")
          && !"edges".equals(values.get("group"))) {
        return false;
      } else {
        throw Fault.ofFile(
            "a link has no source or no target among "
                + Printable.list(names)
                + "; call its ends source and target");
      }
    }
    hasTextEnds |= quoted.contains(source) || quoted.contains(target);
    Optional.ofNullable(values.remove("2")).ifPresent(weight -> values.put("weight", weight));
    listener.edge(
        Objects.requireNonNull(values.remove(source)),
        Objects.requireNonNull(values.remove(target)),
        "true".equals(values.remove("undirected")) ? Boolean.FALSE : null,
        values);
    return true;
  }

  private void node(Map<String, String> values, Listener listener) {
    String source = take(values, "source", "from", "src", "0");
    String id = take(values, "id", "key");
    String name = take(values, "name", "label");
    listener.vertex(
        id != null
            ? id
            : name != null && source == null
                ? Long.toString(nodes)
                : Objects.requireNonNullElse(source, Long.toString(nodes)),
        id != null ? null : name);
    nodes++;
  }

  /**
   * Takes the plain members of an object or the elements of an array, and those of its data or
   * attributes.
   */
  private void collect(Map<String, String> values) throws IOException {
    for (JsonToken token = json.nextToken(); !token.isStructEnd(); token = json.nextToken()) {
      if (token == JsonToken.FIELD_NAME) {
        continue;
      }
      String name =
          json.getParsingContext().inArray() && token.isScalarValue()
              ? Integer.toString(values.size())
              : String.valueOf(json.currentName());
      if (token == JsonToken.START_OBJECT
          && Set.of("data", "attributes", "metadata").contains(name)) {
        collect(values);
      } else if (token == JsonToken.START_OBJECT
          && (name.equals("source") || name.equals("target"))) {
        // D3 puts the node itself here once it has run.
        Map<String, String> node = new HashMap<>();
        collect(node);
        Optional.ofNullable(take(node, "id", "index")).ifPresent(id -> values.put(name, id));
      } else if (token == JsonToken.START_ARRAY
          && Set.of("id", "source", "target").contains(name)) {
        values.put(name, tuple());
      } else if (token.isStructStart()) {
        json.skipChildren();
      } else if (token != JsonToken.VALUE_NULL) {
        if (values.putIfAbsent(name, text()) == null && token == JsonToken.VALUE_STRING) {
          quoted.add(name);
        }
      }
    }
  }

  /** Spells a key of several parts as Python does. */
  private String tuple() throws IOException {
    StringJoiner parts = new StringJoiner(", ", "(", ")");
    for (JsonToken token = json.nextToken(); !token.isStructEnd(); token = json.nextToken()) {
      parts.add(token.isStructStart() ? tuple() : json.getText());
    }
    return parts.toString();
  }

  private String text() throws IOException {
    String text = json.getText();
    return json.currentToken() == JsonToken.VALUE_NUMBER_FLOAT && text.endsWith(".0")
        ? text.substring(0, text.length() - 2)
        : text;
  }

  private static @Nullable String take(Map<String, String> values, String... names) {
    String name = firstOf(values, names);
    return name == null ? null : values.remove(name);
  }

  private static @Nullable String firstOf(Map<String, String> values, String... names) {
    return Arrays.stream(names).filter(values::containsKey).findFirst().orElse(null);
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
