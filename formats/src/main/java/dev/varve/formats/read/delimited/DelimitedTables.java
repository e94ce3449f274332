package dev.varve.formats.read.delimited;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.document.DocumentSource;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.TableSource;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.unpack.Part;
import dev.varve.formats.read.unpack.Spool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Opens the edge lists and CSV files of one input. A part without a header takes that of the one
 * before.
 */
public final class DelimitedTables {
  private final ReadOptions options;
  private final Notes notes;
  private List<String> earlier = List.of();

  public DelimitedTables(ReadOptions options, Notes notes) {
    this.options = options;
    this.notes = notes;
  }

  /** Returns the source, or null if {@code head} has no row yet to judge by. */
  public @Nullable RowSource open(Part part, Lines lines, Lines head, Format format)
      throws IOException {
    Preamble preamble = new Preamble(head.again());
    Comments comments =
        new Comments(
            options.comments() == null && (preamble.isZeek() || preamble.isKonect())
                ? "#%"
                : options.comments());
    Delimiters delimiters = new Delimiters(head, comments, preamble.delimiterLine() + 1);
    Character stated = options.delimiter() != null ? options.delimiter() : preamble.delimiter();
    char delimiter =
        stated != null
            ? stated
            : format == Format.TSV || format == Format.XLSX || preamble.isZeek()
                ? '\t'
                : delimiters.find(format != Format.CSV);
    List<FirstRow> rows = FirstRow.sure(delimiters.rows(delimiter));
    if (options.columns().isEmpty()
        && !Boolean.FALSE.equals(options.header())
        && MatrixParser.isProven(rows, head.isComplete())) {
      return DocumentSource.open(
          Spool.of(lines.rest()),
          in -> new MatrixParser(in, part.wasSheet(), options),
          options,
          notes);
    }
    if (rows.size() > 1
        && rows.getFirst().width() == 2
        && rows.getFirst().isNumber(1)
        && rows.get(1).cell(1).matches("\\{(}|'.*)")) {
      throw Fault.atLine(rows.get(1).line(), Attributes.MULTILINE);
    }
    Header header = header(preamble, delimiter, rows, part.named());
    long firstLine =
        1 + (header.rows() == 0 ? preamble.delimiterLine() : lastLine(rows.get(header.rows() - 1)));
    List<FirstRow> data =
        FirstRow.sure(
            delimiters.rows(delimiter).stream().filter(row -> row.line() >= firstLine).toList());
    if (data.isEmpty() && !head.isComplete()) {
      return null;
    }
    rows.stream()
        .limit(header.rows())
        .forEach(
            row ->
                notes.once(
                    "line %s was taken as a %s: %s"
                        .formatted(
                            row.line(),
                            row.equals(header.row()) ? "header" : "title",
                            Printable.quote(row.text()))));
    earlier = rows.isEmpty() ? earlier : header.names();
    LineLayout layout =
        new LineLayout(
            delimiter,
            preamble,
            header,
            firstLine,
            data.stream().anyMatch(row -> row.isSure() && row.cell(1).startsWith("#")));
    DelimitedRows table = new DelimitedRows(lines, layout, comments, data, options, notes);
    PartShape shape =
        table
            .reader()
            .shape(
                preamble.isKonect() ? Format.KONECT : delimiter == ',' ? Format.CSV : format,
                "separated by " + Delimiters.name(delimiter) + "; ");
    return TableSource.of(
        table,
        table.reader(),
        preamble.declare(part.declaredUndirected() ? shape.undirectedBy(shape.line()) : shape));
  }

  private static long lastLine(FirstRow row) {
    return row.line() + String.join("", row.cells().texts()).lines().skip(1).count();
  }

  private Header header(Preamble preamble, char delimiter, List<FirstRow> rows, boolean isFile)
      throws IOException {
    List<String> declared = preamble.names(rows.isEmpty() ? 2 : rows.getFirst().width());
    if (!declared.isEmpty()) {
      return new Header(declared, null, 0);
    }
    byte[] text = preamble.lastComment().getBytes(UTF_8);
    List<FirstRow> comment =
        FirstRow.split(
            new Lines(new ByteArrayInputStream(text), text.length, PauseDetector.STEADY).head(1, 2),
            delimiter,
            new Comments(""),
            1);
    Header commented =
        comment.isEmpty() || rows.isEmpty() || !rows.getFirst().isSure()
            ? null
            : Header.inComment(comment.getFirst(), preamble.lastIsBare(), rows.getFirst(), options);
    if (commented == null) {
      return Header.find(rows, isFile, earlier, options);
    }
    notes.once("a comment was taken as a header: " + Printable.quote(preamble.lastComment()));
    return commented;
  }
}
