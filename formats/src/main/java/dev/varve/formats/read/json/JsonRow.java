package dev.varve.formats.read.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The members of one JSON object, or the elements of one array. */
public final class JsonRow {
  private static final int MOST_MEMBERS = 1 << 12;
  private static final int MOST_DEPTH = 1000;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Lines.MAX_BYTES)
                  .maxNestingDepth(MOST_DEPTH)
                  .build())
          .build();

  /** The members in which a change event has rows of its own. */
  private static final Set<String> NESTED = Set.of("payload", "before", "after");

  private final Map<String, JsonRow> children = new HashMap<>(0);
  private final List<String> names = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final List<JsonToken> kinds = new ArrayList<>();
  private char sign;
  private boolean nothing;

  public static JsonParser parser(InputStream in) throws IOException {
    return JSON.createParser(in);
  }

  void readLine(Lines lines, ReadOptions options, Notes notes) throws IOException {
    byte[] text = lines.buffer();
    int from = lines.start();
    int to = lines.end();
    if (!Utf8.isValid(text, from, to)) {
      text = Utf8.mend(text, from, to, options, notes);
      from = 0;
      to = text.length;
    }
    try (JsonParser parser = JSON.createParser(text, from, to - from)) {
      parser.nextToken();
      read(parser);
      if (parser.nextToken() != null) {
        throw Fault.ofRow("the line has more than one JSON value");
      }
    }
  }

  /** Reads the value that {@code parser} stands at. */
  void read(JsonParser parser) throws IOException {
    names.clear();
    texts.clear();
    kinds.clear();
    children.clear();
    nothing = parser.currentToken() == JsonToken.VALUE_NULL;
    if (nothing) {
      sign = 0;
      return;
    }
    if (!parser.isExpectedStartObjectToken() && !parser.isExpectedStartArrayToken()) {
      throw Fault.ofRow("an edge is a JSON object or array");
    }
    for (JsonToken token = parser.nextToken(); !token.isStructEnd(); token = parser.nextToken()) {
      if (token == JsonToken.FIELD_NAME) {
        names.add(parser.currentName());
      } else if (texts.size() == MOST_MEMBERS) {
        throw Fault.ofFile("an edge has more than the limit of " + MOST_MEMBERS + " members");
      } else {
        kinds.add(token);
        texts.add(token == JsonToken.VALUE_NULL ? "" : parser.getText());
        if (token == JsonToken.START_OBJECT
            && !names.isEmpty()
            && NESTED.contains(names.getLast())) {
          children.computeIfAbsent(names.getLast(), _ -> new JsonRow()).read(parser);
        } else {
          parser.skipChildren();
        }
      }
    }
    boolean signed = names.isEmpty() && width() > 2 && (text(0).equals("+") || text(0).equals("-"));
    sign = signed ? texts.removeFirst().charAt(0) : 0;
    if (signed) {
      kinds.removeFirst();
    }
  }

  /** Returns the names of an object's members; an array has none. */
  List<String> names() {
    return names;
  }

  /** Returns the object that a member of a change event holds. */
  @Nullable JsonRow child(String name) {
    return children.get(name);
  }

  /** Returns the row inside Kafka Connect's envelope of a schema and a payload, or else this. */
  JsonRow payload() {
    JsonRow payload = children.get("payload");
    return payload != null && (names.size() == 1 || (names.size() == 2 && names.contains("schema")))
        ? payload
        : this;
  }

  /** Tells whether the value is null, as a tombstone is in a dump of a topic. */
  boolean isNull() {
    return names.isEmpty()
        ? texts.isEmpty() && nothing
        : names.equals(List.of("schema", "payload")) && isAbsent(1);
  }

  public static String malformed(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    int detail = message.indexOf(" (start marker");
    return "malformed JSON: " + Printable.of(detail < 0 ? message : message.substring(0, detail));
  }

  List<String> texts() {
    return texts;
  }

  /** Returns a hash of all values, whatever their order. */
  long hash() {
    return texts.stream().mapToLong(text -> Hashes.mix(text.hashCode() * Hashes.ODD, 0)).sum()
        + children.values().stream().mapToLong(JsonRow::hash).sum();
  }

  int width() {
    return texts.size();
  }

  /** Returns the + or - that an array starts with, or 0. */
  char sign() {
    return sign;
  }

  boolean isAbsent(int column) {
    return column < 0 || column >= width() || kinds.get(column) == JsonToken.VALUE_NULL;
  }

  boolean isNumber(int column) {
    return !isAbsent(column) && kinds.get(column).isNumeric();
  }

  String text(int column) {
    return isAbsent(column) ? "" : texts.get(column);
  }

  /** Returns the name of the kind in a column, which is empty if there is none. */
  String kind(int column) {
    if (!isAbsent(column) && kinds.get(column).isStructStart()) {
      throw Fault.ofRow("the kind is not a string or a number");
    }
    return text(column);
  }

  void key(int end, int column, EdgeSink sink) {
    if (isAbsent(column)) {
      throw Fault.ofRow("the " + EdgeSink.name(end) + " is missing");
    }
    switch (kinds.get(column)) {
      case VALUE_STRING, VALUE_NUMBER_INT -> sink.key(end, texts.get(column));
      case VALUE_NUMBER_FLOAT ->
          sink.wholeKey(end, Double.parseDouble(texts.get(column).replace("INF", "Infinity")));
      default -> throw Fault.ofRow("the " + EdgeSink.name(end) + " is not a string or an integer");
    }
  }
}
