package dev.varve.server;

import dev.varve.formats.write.Heading;
import dev.varve.formats.write.OutputFormat;
import dev.varve.formats.write.TableWriter;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.Table;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A whole table, written as it is sent. */
public record TableReply(
    OutputFormat format,
    boolean verbatim,
    List<Heading> columns,
    Consumer<TableWriter> rows,
    Runnable onClose)
    implements Reply.Streamed {
  static final String PARAMETERS = "format verbatim";

  private static final Map<String, OutputFormat> FORMATS =
      Map.of(
          "csv",
          OutputFormat.CSV,
          "tsv",
          OutputFormat.TSV,
          "jsonl",
          OutputFormat.JSONL,
          "parquet",
          OutputFormat.PARQUET);

  /** Returns the format that a request asks for, if any. */
  public static Optional<OutputFormat> format(Arguments given) {
    if (given.has("verbatim") && !given.find("format").orElse("").equalsIgnoreCase("csv")) {
      throw new Refusal(400, "verbatim has no use without format=csv");
    }
    return given
        .find("format")
        .map(
            name ->
                Optional.ofNullable(FORMATS.get(name.toLowerCase(Locale.ROOT)))
                    .orElseThrow(() -> given.wrong("format", "csv, tsv, jsonl or parquet")));
  }

  /**
   * Answers with a table, as TSV unless the request says otherwise.
   *
   * @param onClose lets go of what the table reads, once it is sent or refused
   */
  public static Reply send(Arguments given, long version, Supplier<Table> open, Runnable onClose) {
    try {
      OutputFormat format = format(given).orElse(OutputFormat.TSV);
      boolean verbatim = given.flag("verbatim").orElse(false);
      Table table = open.get();
      return new TableReply(format, verbatim, table.columns(), table::writeRows, onClose)
          .of(version);
    } catch (RuntimeException | Error e) {
      onClose.run();
      throw e;
    }
  }

  /** Returns the answer, which names the version that the table is of. */
  public Reply of(long version) {
    String type =
        switch (format) {
          case CSV -> "text/csv; charset=utf-8";
          case JSONL -> "application/jsonl";
          case PARQUET -> "application/vnd.apache.parquet";
          default -> "text/tab-separated-values; charset=utf-8";
        };
    return Reply.stream(type, this)
        .with("Varve-Version", Long.toString(version))
        .with("ETag", Long.toString(version));
  }

  @Override
  public void writeTo(OutputStream out) {
    TableWriter table = TableWriter.open(format, out, columns, verbatim);
    rows.accept(table);
    table.finish();
  }

  @Override
  public void close() {
    onClose.run();
  }
}
