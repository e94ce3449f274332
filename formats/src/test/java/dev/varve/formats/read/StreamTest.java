package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The test's own thread feeds the pipe, so a reader that waited for more would hang. */
@Timeout(60)
class StreamTest {
  private final PipedOutputStream pipe = new PipedOutputStream();

  private EdgeReader start(String text) throws IOException {
    return start(text, new ReadOptions());
  }

  private EdgeReader start(String text, ReadOptions options) throws IOException {
    PipedInputStream in = new PipedInputStream(pipe);
    pipe.write(text.getBytes(ISO_8859_1));
    return EdgeReader.live(in, "stdin", options);
  }

  private List<String> after(String text, EdgeReader reader) throws IOException {
    pipe.write(text.getBytes(ISO_8859_1));
    Batch batch = new Batch();
    assertThat(reader.read(batch, 100)).isTrue();
    return Rows.of(batch);
  }

  @Test
  void wholeRowsAreHandedOverWhenTheInputPauses() throws IOException {
    EdgeReader reader = start("1 2\n");
    assertThat(after("", reader)).containsExactly("1>2");
    assertThat(after("- 1 2\r\n3 4\r", reader)).containsExactly("-1>2", "3>4");
    assertThat(after("\n5 6\n7 8", reader)).containsExactly("5>6");
    assertThat(after("9\n", reader)).containsExactly("7>89");
    assertThatThrownBy(() -> after("x\n", reader)).hasMessageStartingWith("stdin, line 6");
  }

  @Test
  void aOneRowMessageToAWeightedStoreHasItsBadWeightRefused() {
    ReadOptions options = new ReadOptions().weighted(true).isMessage(true);
    try (EdgeReader reader = EdgeReader.of("1 2 x".getBytes(ISO_8859_1), "request", options)) {
      assertThatThrownBy(() -> reader.read(new Batch(), 100))
          .hasMessageStartingWith("request, line 1")
          .hasMessageContaining("'x'");
    }
  }

  @Test
  void quotedRowsAreHandedOverToo() throws IOException {
    EdgeReader reader = start("source,target\n\"a\",\"b\"\n");
    assertThat(after("", reader)).containsExactly("a>b");
    assertThat(after("\"c\rd\",\"e\"\r", reader)).containsExactly("c\rd>e");
  }

  @Test
  void jsonRowsAreHandedOverToo() throws IOException {
    assertThat(after("", start("{\"src\":1,\"dst\":2}\n"))).containsExactly("1>2");
  }

  @Test
  void pairsAreHandedOverToo() throws IOException {
    assertThat(after("\3\0", start("\1\0\0\0\2\0\0\0", new ReadOptions().format(Format.BIN32))))
        .containsExactly("1>2");
  }

  @Test
  void onlyUsualNamesMakeAHeaderOnAStream() {
    assertThat(Rows.ofMessage("ada grace\n1 2\n", new ReadOptions()))
        .containsExactly("ada>grace", "1>2");
    assertThat(Rows.ofMessage("To From\n1 2\n", new ReadOptions())).containsExactly("2>1");
  }

  @Tag("slow")
  @Test
  void aLongPreambleHidesNoFormat() {
    assertThat(Rows.ofMessage("c note\n".repeat(500) + "p sp 1 1\na 1 1 2\n", new ReadOptions()))
        .containsExactly("1>1:2", "(1)");
    assertThat(Rows.ofMessage("# note\n".repeat(300_000) + "1 2\n", new ReadOptions()))
        .containsExactly("1>2");
  }

  @Test
  void theSummaryCountsTheEdgesOfADocumentThatLackItsWeight() {
    String text =
        """
        {"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2, "weight": 3},
          {"source": 2, "target": 1, "weight": null}, {"source": 1, "target": 1}]}
        """;
    EdgeReader reader = EdgeReader.of(text.getBytes(ISO_8859_1), "in", new ReadOptions());
    assertThat(Rows.of(reader)).contains("1>2:3", "2>1", "1>1");
    assertThat(reader.summary()).contains("  edges without a 'weight' weigh 1; there are 2");
  }

  @Test
  void theSummarySaysWhatWasUnderstood() {
    EdgeReader reader =
        EdgeReader.of(
            "Dst;Src;Weight;Year\n1;2;0,5;1999\n3\n".getBytes(ISO_8859_1),
            "in",
            new ReadOptions().skipBadRows(true));
    assertThat(Rows.of(reader)).containsExactly("2>1:0.5");
    assertThat(reader.skipped()).isEqualTo(1);
    assertThat(reader.summary())
        .containsExactly(
            "in: edge list, separated by semicolons; source = column 2 'Src', target = column 1"
                + " 'Dst', weight = column 3 'Weight'; not stored: column 4 'Year'; decimal commas",
            "  line 1 was taken as a header: 'Dst;Src;Weight;Year'",
            "  skipped in, line 3: the source is missing");
  }
}
