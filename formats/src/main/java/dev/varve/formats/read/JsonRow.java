package dev.varve.formats.read;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** The members of one JSON object, or the elements of one array. */
final class JsonRow {
  private static final int MOST_MEMBERS = 1 << 12;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(EdgeReader.MAX_LINE_BYTES).build())
          .build();

  private final List<String> names = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final List<JsonToken> kinds = new ArrayList<>();
  private char sign;

  static JsonParser parser(InputStream in) throws IOException {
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
        parser.skipChildren();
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
