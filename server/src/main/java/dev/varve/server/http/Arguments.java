package dev.varve.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.core.Key;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.read.time.TimeReader;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a request names in its path, its query or a small body. Nothing in it is ignored. */
public final class Arguments {
  /** In a path, this leaves the value to the query, where even {@code ..} and NUL get through. */
  private static final String IN_QUERY = "-";

  /** Elsewhere a fraction would pass for a key, or be rounded. */
  private static final Set<String> DECIMALS =
      Set.of("damping", "tolerance", "resolution", "min-weight", "max-weight", "above", "below");

  private final Map<String, String> values = new HashMap<>();

  public static Arguments of(Route route, List<String> segments, @Nullable String query) {
    Arguments arguments = new Arguments();
    String variable = route.variable().map(v -> v.substring(1, v.length() - 1)).orElse(null);
    // Probes and browsers add parameters of their own to what is open.
    if (query != null && route.access() != Route.Access.OPEN) {
      for (String pair : query.replace('+', ' ').split("&", -1)) {
        int equals = pair.indexOf('=');
        String name = decode(equals < 0 ? pair : pair.substring(0, equals));
        if (!pair.isEmpty()) {
          if (!name.equals(variable)) {
            requireKnown(name, route.parameters());
          }
          arguments.put(name, equals < 0 ? "" : decode(pair.substring(equals + 1)));
        }
      }
    }
    if (variable != null) {
      String segment = segments.get(route.template().indexOf("{" + variable + "}"));
      if (!segment.equals(IN_QUERY) || !arguments.has(variable)) {
        arguments.put(variable, decode(segment));
      }
    }
    return arguments;
  }

  /** Adds the members of a body, whose names must be among {@code known}. */
  public Arguments add(ObjectNode body, List<String> known) {
    for (Map.Entry<String, JsonNode> member : body.properties()) {
      requireKnown(member.getKey(), known);
      if (!member.getValue().isNull()) {
        JsonNode value = member.getValue();
        put(
            member.getKey(),
            DECIMALS.contains(member.getKey()) && value.isNumber()
                ? value.asText()
                : text(member.getKey(), value));
      }
    }
    return this;
  }

  public static String text(String name, JsonNode value) {
    if (!value.isTextual() && !value.isIntegralNumber() && !value.isBoolean()) {
      throw new Refusal(400, name + " must be a string or a whole number");
    }
    return value.asText();
  }

  public void put(String name, String value) {
    if (values.put(name, value) != null) {
      throw new Refusal(400, name + " is given twice");
    }
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public Optional<String> find(String name) {
    return Optional.ofNullable(values.get(name));
  }

  public String text(String name) {
    return find(name).orElseThrow(() -> new Refusal(400, name + " must be given"));
  }

  public Key key(String name) {
    return Key.of(text(name));
  }

  public Optional<Instant> time(String name) {
    return withOffset(name).map(text -> TimeReader.parse(name, text, TimeOptions.NONE));
  }

  /** Returns a time or a zone, in which a plus that was not escaped has become a space. */
  public Optional<String> withOffset(String name) {
    return find(name).map(text -> text.replaceFirst("(^|:\\d\\d(?:\\.\\d+)?) (\\d)", "$1+$2"));
  }

  public Optional<Long> number(String name, long least, long most) {
    return find(name)
        .map(
            text -> {
              if (Key.of(text) instanceof Key.Int(long value) && value >= least && value <= most) {
                return value;
              }
              throw wrong(name, "a whole number from " + least + " to " + most);
            });
  }

  public Optional<Integer> integer(String name, int least, int most) {
    return number(name, least, most).map(Long::intValue);
  }

  public Optional<Double> decimal(String name) {
    try {
      return find(name).map(text -> Double.valueOf(text.replaceFirst("inf$", "Infinity")));
    } catch (NumberFormatException e) {
      throw wrong(name, "a number");
    }
  }

  public Optional<Boolean> flag(String name) {
    return find(name)
        .map(
            text ->
                switch (text) {
                  case "", "true" -> true;
                  case "false" -> false;
                  default -> throw wrong(name, "true or false");
                });
  }

  public <E extends Enum<E>> E choice(String name, E usual) {
    List<E> all = Arrays.asList(usual.getDeclaringClass().getEnumConstants());
    String text = find(name).orElse(usual.name());
    return all.stream()
        .filter(each -> each.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> wrong(name, "one of " + all.stream().map(Json::name).toList()));
  }

  public Refusal wrong(String name, String expected) {
    return new Refusal(400, name + " must be " + expected + ", not " + Printable.quote(text(name)));
  }

  private static void requireKnown(String name, List<String> known) {
    if (!known.contains(name)) {
      throw new Refusal(
          400,
          "there is no parameter "
              + Printable.quote(name)
              + "; this takes "
              + (known.isEmpty() ? "none" : String.join(", ", known)));
    }
  }

  /** Unlike the usual decoders, this never turns bad bytes into some other key. */
  private static String decode(String escaped) {
    byte[] in = escaped.getBytes(UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream(in.length);
    try {
      for (int i = 0; i < in.length; i += in[i] == '%' ? 3 : 1) {
        out.write(
            in[i] == '%'
                ? HexFormat.fromHexDigit(in[i + 1]) << 4 | HexFormat.fromHexDigit(in[i + 2])
                : in[i]);
      }
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(out.toByteArray())).toString();
    } catch (NumberFormatException | IndexOutOfBoundsException | CharacterCodingException e) {
      throw new Refusal(400, Printable.quote(escaped) + " is not percent-encoded UTF-8");
    }
  }
}
