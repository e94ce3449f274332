package dev.varve.formats.read.document;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.formats.read.json.JsonRow;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.PauseDetector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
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

  private enum Inside {
    OBJECT,
    NODES,
    NODES_BY_ID,
    LINKS
  }

  private final JsonParser json;
  private Inside inside = Inside.OBJECT;
  private long nodes;
  private boolean hasLinks;

  public NodeLinkParser(InputStream in) throws IOException {
    json = JsonRow.parser(new Lines(in, -1, PauseDetector.STEADY).afterMark());
  }

  /** Tells whether the first bytes open an object with such a list, rather than one edge. */
  public static boolean recognises(byte[] head) {
    try (JsonParser json = JsonRow.parser(new ByteArrayInputStream(head))) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        return false;
      }
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        if (json.nextToken().isStructStart()
            && (NODES.contains(name) || LINKS.contains(name) || WRAPPERS.contains(name))) {
          return true;
        } else if (Set.of("source", "target", "from", "to", "src", "dst").contains(name)) {
          return false;
        }
        json.skipChildren();
      }
      return false;
    } catch (IOException cutShort) {
      return false;
    }
  }

  @Override
  public boolean next(Listener listener) throws IOException {
    try {
      JsonToken token = json.nextToken();
      if (token == null && !hasLinks) {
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
    if (token != JsonToken.FIELD_NAME) {
      return;
    }
    String name = json.currentName();
    JsonToken value = json.nextToken();
    if (name.equals("directed") && value.isBoolean()) {
      listener.direction(json.getBooleanValue());
    } else if (NODES.contains(name) && value.isStructStart()) {
      inside = value == JsonToken.START_ARRAY ? Inside.NODES : Inside.NODES_BY_ID;
    } else if ((LINKS.contains(name) || WRAPPERS.contains(name))
        && value == JsonToken.START_ARRAY) {
      inside = Inside.LINKS;
      hasLinks = true;
    } else if (!WRAPPERS.contains(name)) {
      json.skipChildren();
    }
  }

  private void item(Listener listener) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    if (json.currentToken().isStructStart()) {
      collect(values);
    } else {
      values.put("id", text());
    }
    String source = take(values, "source", "from", "src", "0");
    if (inside == Inside.LINKS && (source != null || !values.containsKey("id"))) {
      String target = take(values, "target", "to", "dst", "1");
      if (source == null || target == null) {
        throw Fault.ofFile("a link has no source or no target");
      }
      Optional.ofNullable(values.remove("2")).ifPresent(weight -> values.put("weight", weight));
      listener.edge(source, target, null, values);
      return;
    }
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
        values.putIfAbsent(name, text());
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
    return Arrays.stream(names)
        .filter(values::containsKey)
        .findFirst()
        .map(values::remove)
        .orElse(null);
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
}
