package dev.varve.server.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Event;
import dev.varve.core.Key;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/** How values are spelled in JSON. */
public final class Json {
  /** Beyond this, JavaScript and jq would read a neighbouring integer. */
  private static final long MAX_EXACT = (1L << 53) - 1;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Json() {}

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  /** Returns an object that starts with the member {@code vertex}. */
  public static ObjectNode vertex(Key key) {
    return object().set("vertex", key(key));
  }

  /** Returns a number if every client reads it exactly, and else a string: the same key. */
  public static JsonNode key(Key key) {
    return key instanceof Key.Int(long value) && value >= -MAX_EXACT && value <= MAX_EXACT
        ? NODES.numberNode(value)
        : NODES.textNode(key.toString());
  }

  public static JsonNode number(double value) {
    if (Double.isInfinite(value)) {
      return NODES.textNode(value > 0 ? "inf" : "-inf");
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) <= (double) MAX_EXACT;
    return whole ? NODES.numberNode((long) value) : NODES.numberNode(value);
  }

  /** Returns the events of a path or a cycle. */
  public static ArrayNode events(List<Event> events, boolean weighted) {
    ArrayNode list = NODES.arrayNode();
    for (Event event : events) {
      ObjectNode row = list.addObject().put("time", event.time().toString());
      row.set("source", key(event.source()));
      row.set("target", key(event.target()));
      event.kind().ifPresent(kind -> row.put("kind", kind));
      if (weighted) {
        row.set("weight", number(event.weight()));
      }
    }
    return list;
  }

  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Reads a body that is one object, or nothing, which is taken as an empty one. */
  public static ObjectNode parse(byte[] body) {
    try {
      JsonNode node = MAPPER.readTree(body);
      if (node.isMissingNode()) {
        return object();
      } else if (node instanceof ObjectNode object) {
        return object;
      }
      throw new Refusal(400, "the body must be a JSON object");
    } catch (JsonProcessingException e) {
      throw new Refusal(400, "the body is not valid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw new Refusal(400, "the body is not valid JSON: " + e.getMessage());
    }
  }

  public static byte[] bytes(JsonNode node) {
    try {
      return MAPPER.writeValueAsBytes(node);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
