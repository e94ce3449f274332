package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Key;
import dev.varve.formats.Rows;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class WritersTest {
  private static final List<Heading> COLUMNS =
      List.of(new Heading("vertex", Heading.Type.TEXT), new Heading("value", Heading.Type.NUMBER));

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** A path through the keys, whose edges weigh a half. */
  private record Chain(boolean directed, List<String> keys) implements ExportedGraph {
    @Override
    public boolean weighted() {
      return true;
    }

    @Override
    public long edgeCount() {
      return keys.size() - 1L;
    }

    @Override
    public void forEachVertex(Consumer<Key> consumer) {
      keys.forEach(key -> consumer.accept(Key.of(key)));
    }

    @Override
    public void forEachEdge(EdgeConsumer consumer) {
      for (int i = 1; i < keys.size(); i++) {
        consumer.accept(Key.of(keys.get(i - 1)), Key.of(keys.get(i)), 0.5);
      }
    }
  }

  private String rows(TableWriter table, double value, String... keys) {
    for (String key : keys) {
      table.key(Key.of(key));
      table.number(value);
      table.endRow();
    }
    table.finish();
    String text = out.toString(UTF_8);
    out.reset();
    return text;
  }

  @Test
  void csvNeutralisesFormulasButNotNumbers() {
    assertThat(
            rows(
                TableWriter.open(OutputFormat.CSV, out, COLUMNS, false),
                -1,
                "=A1",
                "@x",
                "-5",
                "'+a"))
        .isEqualTo("vertex,value\n'=A1,-1\n'@x,-1\n-5,-1\n''+a,-1\n");
    assertThat(rows(TableWriter.open(OutputFormat.CSV, out, COLUMNS, true), 1, "=A1"))
        .isEqualTo("vertex,value\n=A1,1\n");
  }

  @Test
  void tsvQuotesTabsLineEndsAndQuotes() {
    assertThat(
            rows(
                TableWriter.open(OutputFormat.TSV, out, COLUMNS, false),
                1e-7,
                "a\tb",
                "\"",
                "=a, b"))
        .isEqualTo("vertex\tvalue\n\"a\tb\"\t1.0e-7\n\"\"\"\"\t1.0e-7\n=a, b\t1.0e-7\n");
  }

  @Test
  void jsonKeepsIntegersAndStringsApart() {
    TableWriter table = TableWriter.open(OutputFormat.JSONL, out, COLUMNS, false);
    assertThat(rows(table, Double.POSITIVE_INFINITY, "7", "007"))
        .isEqualTo("{\"vertex\":7,\"value\":\"inf\"}\n{\"vertex\":\"007\",\"value\":\"inf\"}\n");
  }

  @Test
  void aTerminalGetsNoControlCharacters() {
    assertThat(rows(TableWriter.forTerminal(out, COLUMNS), 2, "\u001b[2J", "a"))
        .isEqualTo("vertex     value\n\\u001b[2J  2\na          2\n");
  }

  @Test
  void aParquetTableMayHaveManyRowGroups() {
    TableWriter table = TableWriter.open(OutputFormat.PARQUET, out, COLUMNS, false);
    String padding = "k".repeat(10_000);
    for (int i = 0; i < 1000; i++) {
      table.text(padding + i);
      table.number(i);
      table.endRow();
    }
    table.finish();
    assertThat(Rows.of(EdgeReader.of(out.toByteArray(), "in", new ReadOptions())))
        .isEqualTo(IntStream.range(0, 1000).mapToObj(i -> padding + i + ">" + i).toList());
  }

  @Test
  void aMatrixKeepsTheKeysFromOneAndNumbersOthers() {
    assertThat(MatrixMarketWriter.write(new Chain(false, List.of("1", "3", "2")), out)).isFalse();
    assertThat(Rows.ofMessage(out.toString(UTF_8), new ReadOptions()))
        .containsExactly("3>1:0.5", "3>2:0.5", "(1)", "(2)", "(3)");
    out.reset();
    assertThat(MatrixMarketWriter.write(new Chain(true, List.of("a\nb", "0")), out)).isTrue();
    assertThat(out.toString(UTF_8))
        .isEqualTo(
            """
            %%MatrixMarket matrix coordinate real general
            % vertex 1 0
            % vertex 2 a\\nb
            2 2 1
            2 1 0.5
            """);
  }

  @Test
  void graphMlHasNameTokensAsIdsAndGivesTheKeysBack() throws Exception {
    GraphMlWriter.write(new Chain(true, List.of("<a href=\"x\">&", "tab\tline\n😀", "nul\0")), out);
    NodeList nodes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(out.toByteArray()))
            .getElementsByTagName("node");
    List<Element> all =
        IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
    assertThat(all)
        .map(Element::getTextContent)
        .containsExactly("<a href=\"x\">&", "tab\tline\n😀", "nul\ufffd0000");
    assertThat(all).allMatch(node -> node.getAttribute("id").matches("[-\\w.:]+"));
    assertThat(Rows.of(EdgeReader.of(out.toByteArray(), "in", new ReadOptions())))
        .contains("<a href=\"x\">&>tab\tline\n😀:0.5", "(nul\0)");
  }
}
