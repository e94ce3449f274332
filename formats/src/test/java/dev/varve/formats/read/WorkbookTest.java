package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks with the least that Excel's format asks for. */
class WorkbookTest {
  private static final String RELATION =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private static final List<String> FORMATS =
      List.of("General", "yyyy-mm-dd", "h:mm", "dd.mm", "0.0 \\d");

  /**
   * Takes names of sheets, each followed by its rows of cells between commas. A number may have
   * {@code @} and one of the {@link #FORMATS} after it.
   */
  private static byte[] workbook(String... sheets) throws IOException {
    List<String> files = new ArrayList<>();
    StringBuilder names = new StringBuilder();
    StringBuilder relations = new StringBuilder();
    for (int i = 0; i < sheets.length; i += 2) {
      names.append("<sheet name='%s' sheetId='%d' r:id='r%<d'/>".formatted(sheets[i], i));
      relations.append("<Relationship Id='r%d' Target='worksheets/s%<d.xml'/>".formatted(i));
      files.addAll(List.of("xl/worksheets/s" + i + ".xml", sheet(sheets[i + 1])));
    }
    files.addAll(
        List.of(
            "xl/styles.xml",
            styles(),
            "[Content_Types].xml",
            "<Types><Override PartName='/xl/styles.xml'"
                + " ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/><Override"
                + " PartName='/xl/workbook.xml'"
                + " ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/></Types>",
            "xl/workbook.xml",
            "<workbook xmlns:r='" + RELATION + "'><sheets>" + names + "</sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships>" + relations + "</Relationships>"));
    return PackagingTest.zip(files.toArray(String[]::new));
  }

  private static String styles() {
    StringBuilder codes = new StringBuilder();
    StringBuilder styles = new StringBuilder();
    for (int i = 0; i < FORMATS.size(); i++) {
      codes.append("<numFmt numFmtId='%d' formatCode='%s'/>".formatted(164 + i, FORMATS.get(i)));
      styles.append("<xf numFmtId='%d'/>".formatted(164 + i));
    }
    return "<styleSheet><numFmts>%s</numFmts><cellXfs>%s</cellXfs></styleSheet>"
        .formatted(codes, styles);
  }

  private static String sheet(String rows) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    int number = 0;
    for (String row : rows.split("\n", -1)) {
      xml.append("<row r='").append(++number).append("'>");
      char column = 'A';
      for (String cell : row.split(",", -1)) {
        String[] styled = cell.split("@", -1);
        xml.append("<c r='")
            .append(column++)
            .append(number)
            .append(styled.length > 1 ? "' s='" + FORMATS.indexOf(styled[1]) : "")
            .append(
                styled[0].matches("[\\d.E]+")
                    ? "'><v>" + styled[0] + "</v></c>"
                    : cell.startsWith("=")
                        ? "'><f>B9</f><v>" + styled[0].substring(1) + "</v></c>"
                        : cell.matches("\\d+-.*")
                            ? "' t=\"d\"><v>" + cell + "</v></c>"
                            : "' t='inlineStr'><is><t>" + cell + "</t></is></c>");
      }
      xml.append("</row>");
    }
    return xml.append("</sheetData></worksheet>").toString();
  }

  private static List<String> read(byte[] workbook, ReadOptions options) {
    return Rows.of(EdgeReader.of(workbook, "in", options));
  }

  @Test
  void theSheetsOfEdgesAndOfNodesAreRead() throws IOException {
    byte[] book =
        workbook(
            "Nodes",
            "id\nalone",
            "Notes",
            "made in May",
            "Edges",
            "Source,Target,Weight\n1.0,1E5,0.5\n#a,b \"c\",2");
    assertThat(read(book, new ReadOptions()))
        .containsExactly("1>100000:0.5", "#a>b \"c\":2", "(alone)");
  }

  @Test
  void oneOfSeveralSheetsMustBeNamed() throws IOException {
    byte[] book = workbook("May", "1,2", "June", "3,4");
    assertThatThrownBy(() -> read(book, new ReadOptions()))
        .hasMessageContainingAll("'May', 'June'", "--sheet");
    assertThat(read(book, new ReadOptions().sheet("june"))).containsExactly("3>4");
  }

  @Test
  void aBadRowHasItsNumber() {
    assertThatThrownBy(() -> read(workbook("Edges", "from,to\n1,2\n3"), new ReadOptions()))
        .hasMessage("in/Edges, line 3: the target is missing");
  }

  @Test
  void aWorkbookThatUnpacksToFarMoreIsRefused() {
    assertThatThrownBy(
            () -> read(workbook("Edges", "1," + "x".repeat(30 << 20)), new ReadOptions()))
        .hasMessageContaining("200 times");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,date,time\na,b,45443@yyyy-mm-dd,0.3958333333333333@h:mm",
        "from,to,time\na,b,45443.395833333336@dd.mm",
        "from,to,time\na,b,=45443.395833333336@dd.mm",
        "from,to,time\na,b,2024-05-31T09:30:00",
        "from,to,time\na,b,1717147800@0.0 \\d"
      })
  void theFormatOfACellSaysWhatTimeItIs(String rows) throws IOException {
    ReadOptions options = new ReadOptions().store(Combine.LAST, TimeWindow.all());
    assertThat(Rows.firstTime(EdgeReader.of(workbook("Edges", rows), "in", options)))
        .isEqualTo("2024-05-31T09:30:00Z");
  }

  @Test
  void aCellIsNoCommentAndNoSign() throws IOException {
    assertThat(
            read(workbook("Edges", "from,to,x\na,b,1\n+,c,1\n// x,d,2\n-,e,1"), new ReadOptions()))
        .containsExactly("a>b", "+>c", "// x>d", "->e");
  }
}
