package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the small files of quirks.txt, each also with the other line ends and encodings. */
class QuirksTest {
  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> eachFileGivesItsGraphOrItsRefusal() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("quirks.txt")) {
      return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("(?m)^== ", -1))
          .skip(1)
          .map(quirk -> dynamicTest(quirk.lines().findFirst().orElseThrow(), () -> check(quirk)));
    }
  }

  private void check(String quirk) {
    List<String> title = List.of(quirk.lines().findFirst().orElseThrow().split(" ", -1));
    int arrow = quirk.lastIndexOf("=>");
    String text = unescape(quirk.substring(quirk.indexOf('\n') + 1, arrow));
    String expected = unescape(quirk.substring(arrow + 2).strip());
    Path file = directory.resolve(title.getFirst());
    ReadOptions options = options(title.subList(1, title.size()));
    check(Rows.write(file, text), options, expected);
    if (!expected.contains("\n") && !expected.contains("\r")) {
      check(Rows.write(file, text.replace("\n", "\r\n")), options, expected);
      check(Rows.write(file, text.replace('\n', '\r')), options, expected);
    }
    check(Rows.write(file, text.replaceFirst("\n\\z", "")), options, expected);
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      byte[] marked = ("\ufeff" + text).getBytes(Charset.forName(encoding));
      check(Rows.write(file, marked), options, expected);
    }
  }

  private static void check(Path file, ReadOptions options, String expected) {
    if (expected.startsWith("refused")) {
      assertThatThrownBy(() -> Rows.of(EdgeReader.open(file, options)))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith(file.toString())
          .hasMessageContainingAll(
              expected.substring("refused ".length()).split(" \\.\\.\\. ", -1));
      return;
    }
    for (int stepsAtOnce : new int[] {1, 1000}) {
      EdgeReader reader = EdgeReader.open(file, options);
      String kind =
          (reader.directed() ? "" : "undirected ") + (reader.weighted() ? "weighted " : "");
      assertThat((kind + String.join(" | ", Rows.of(reader, stepsAtOnce))).strip())
          .isEqualTo(expected);
    }
  }

  private static String unescape(String text) {
    return text.replace("\\t", "\t").replace("\\s", " ").replace("\\r", "\r").replace("\\n", "\n");
  }

  private static ReadOptions options(List<String> words) {
    ReadOptions options = new ReadOptions();
    for (String word : words) {
      String value = word.substring(word.indexOf('=') + 1);
      switch (word.replaceFirst("=.*", "")) {
        case "columns" -> options.columns(value);
        case "weight" -> options.weight(value);
        case "combine" -> options.store(Combine.valueOf(value), null).weighted(true);
        case "format" -> options.format(Format.named(value));
        case "header" -> options.header(Boolean.valueOf(value));
        case "delimiter" -> options.delimiter(value);
        case "decimal" -> options.decimal(value);
        case "comments" -> options.comments(value);
        case "directed" -> options.directed(Boolean.valueOf(value));
        case "weighted" -> options.weighted(Boolean.valueOf(value));
        case "both-ways" -> options.undirectedEdges(true, false);
        case "as-written" -> options.undirectedEdges(false, true);
        case "op" -> options.op(value);
        case "keys" -> options.keys(value);
        case "bipartite" -> options.bipartite(true);
        case "delete" -> options.delete(true);
        case "skip" -> options.skipBadRows(true);
        case "verbatim" -> options.verbatim(true);
        default -> throw new IllegalArgumentException(word);
      }
    }
    return options;
  }
}
