package dev.varve.formats.read.json;

import dev.varve.formats.read.table.Members.Cell;
import dev.varve.formats.read.text.Fault;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Unwraps what Kafka Connect and Debezium put around a row. */
final class Envelopes {
  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";

  private Envelopes() {}

  /** Returns the payload of an envelope, with its decimals as numbers; or else the value itself. */
  static JsonValue payload(JsonValue value) {
    Set<String> names = value.members().keySet();
    boolean isEnvelope =
        names.contains("payload") && names.size() == (names.contains("schema") ? 2 : 1);
    return isEnvelope ? decoded(value.get("payload"), value.get("schema")) : value;
  }

  /** A decimal is the base64 of its unscaled bytes. Its scale is in the schema, or beside it. */
  private static JsonValue decoded(JsonValue value, JsonValue schema) {
    boolean variable =
        schema.get("name").text().endsWith(".VariableScaleDecimal") && value.isObject();
    if (variable || (schema.get("name").text().equals(DECIMAL) && value.isString())) {
      try {
        BigInteger unscaled =
            new BigInteger(
                Base64.getDecoder().decode((variable ? value.get("value") : value).text()));
        short scale =
            Short.parseShort((variable ? value : schema.get("parameters")).get("scale").text());
        return JsonValue.of(
            new Cell(new BigDecimal(unscaled, scale).stripTrailingZeros().toPlainString()));
      } catch (IllegalArgumentException e) {
        throw Fault.ofRow("a decimal is not base64 with a scale, as its schema says");
      }
    }
    for (JsonValue field : value.isObject() ? schema.get("fields").items() : List.<JsonValue>of()) {
      value
          .members()
          .computeIfPresent(field.get("field").text(), (_, member) -> decoded(member, field));
    }
    return value;
  }

  /**
   * Returns the row that an object is, or that an event changes, with the members that flattening
   * would add.
   */
  static Map<String, Cell> row(JsonValue value) {
    if (!isEvent(value)) {
      return value.cells();
    }
    String op = value.get("op").text().toLowerCase(Locale.ROOT);
    Map<String, Cell> row = value.get(op.equals("d") ? "before" : "after").cells();
    row.put("__op", new Cell(op));
    // The outer time is only when the connector came to the change.
    JsonValue time =
        value.get("source").get("ts_ms").isNull()
            ? value.get("ts_ms")
            : value.get("source").get("ts_ms");
    if (!time.isNull()) {
      row.put("__source_ts_ms", time.cell());
    }
    return row;
  }

  /** Returns the old row of an update, or null. */
  static @Nullable Map<String, Cell> before(JsonValue value) {
    if (!isEvent(value)
        || !value.get("op").text().equalsIgnoreCase("u")
        || value.get("before").isNull()) {
      return null;
    }
    Map<String, Cell> old = value.get("before").cells();
    row(value)
        .forEach(
            (name, cell) -> {
              if (name.startsWith("__")) {
                old.put(name, cell);
              }
            });
    return old;
  }

  private static boolean isEvent(JsonValue value) {
    return value.members().containsKey("op")
        && (value.get("before").isObject()
            || value.get("after").isObject()
            || value.members().keySet().containsAll(List.of("before", "after")));
  }
}
