package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.cli.output.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the command in this JVM. Arguments are words, paths, or lists of them. */
final class Cli {
  static final Path ROOT = Path.of(System.getProperty("varve.root", ".."));

  private Cli() {}

  record Outcome(int status, String out, String err) {
    Outcome ok() {
      assertThat(status).as(err).isZero();
      return this;
    }

    /**
     * Asserts an error of one or two plain lines, beside any rows and command that it shows, that
     * has all of {@code words}.
     */
    Outcome fails(int expected, String... words) {
      assertThat(status).as(err).isEqualTo(expected);
      assertThat(err).contains(words).doesNotContain("Exception", "\tat ");
      assertThat(err.lines().filter(line -> !line.startsWith("  ") && !line.startsWith("Fill in")))
          .hasSizeBetween(1, 2);
      return this;
    }

    /** Returns the rows under the header, with spaces for tabs. */
    List<String> rows() {
      return ok().out.lines().skip(1).map(row -> row.replace('\t', ' ')).toList();
    }

    /** Returns the second column by the first. */
    Map<String, String> values() {
      Map<String, String> values = new LinkedHashMap<>();
      ok().out
          .lines()
          .skip(1)
          .map(row -> row.split("\t", -1))
          .forEach(row -> values.put(row[0], row[1]));
      return values;
    }
  }

  static Outcome run(Object... args) {
    return pipe("", args);
  }

  static Outcome pipe(String input, Object... args) {
    return run(
        new ByteArrayInputStream(input.getBytes(UTF_8)), new ByteArrayOutputStream(), false, args);
  }

  static Outcome onTerminal(Object... args) {
    return run(InputStream.nullInputStream(), new ByteArrayOutputStream(), true, args);
  }

  static Outcome run(InputStream in, ByteArrayOutputStream out, boolean terminal, Object[] args) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console = new Console(in, out, new PrintStream(err, true, UTF_8), terminal, terminal);
    int status = Main.run(console, words(args).toArray(String[]::new));
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  static List<String> words(Object... args) {
    return Stream.of(args)
        .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
        .map(Object::toString)
        .toList();
  }

  /** Returns a directory of the outside test data, and skips the test without it. */
  static Path testData(String name) {
    String root = System.getenv("VARVE_TEST_DATA");
    assumeTrue(root != null, "VARVE_TEST_DATA is not set");
    return Path.of(root, name);
  }

  /** Returns a JSON object as maps, lists and the text of each scalar. */
  static Map<String, Object> json(String text) {
    try (JsonParser parser = new JsonFactory().createParser(text)) {
      parser.nextToken();
      return object(parser);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Object> object(JsonParser parser) throws IOException {
    Map<String, Object> members = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      members.put(name, value(parser));
    }
    return members;
  }

  private static Object value(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      return parser.currentToken() == JsonToken.START_OBJECT ? object(parser) : parser.getText();
    }
    List<Object> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      elements.add(value(parser));
    }
    return elements;
  }
}
