package dev.varve.cli.output;

import dev.varve.core.BadInputException;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.OutputFormat;
import dev.varve.formats.write.TableWriter;
import dev.varve.server.tables.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a table goes, and in which format. */
public final class Output {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to FILE, as its extension says: tsv, csv, jsonl or parquet.")
  public @Nullable Path file;

  @Option(
      names = "--output-format",
      paramLabel = "F",
      description = "The format to write, whatever the file is called.")
  @Nullable String formatName;

  @Option(names = "--verbatim", description = "Leave CSV keys that look like formulas as they are.")
  public boolean verbatim;

  @Nullable Path file() {
    return file == null || file.toString().equals("-") ? null : file;
  }

  /** Returns the name of the format that was asked for. */
  public String formatName() {
    if (formatName != null) {
      return formatName;
    }
    Path named = file();
    String name =
        named == null ? "" : String.valueOf(named.getFileName()).replaceFirst("\\.gz$", "");
    return name.lastIndexOf('.') > 0 ? name.substring(name.lastIndexOf('.') + 1) : "tsv";
  }

  public OutputFormat format() {
    return OutputFormat.named(formatName());
  }

  /** Tells whether a file or a format is named. */
  public boolean isGiven() {
    return file != null || formatName != null;
  }

  /** Refuses {@code --verbatim} unless CSV is written, for a command that reads no rows. */
  public void checkVerbatim() {
    if (verbatim && !formatName().equalsIgnoreCase("csv")) {
      throw new BadInputException("--verbatim has no use unless the output is CSV");
    }
  }

  /** Refuses whatever is wrong with these options, for a command that only writes a table. */
  public void check() {
    checkTable();
    checkVerbatim();
  }

  /** Refuses what cannot take a table, before any work is done for it. */
  public void checkTable() {
    checkFile();
    if (!format().isTable()) {
      throw new BadInputException(
          "only export writes " + formatName() + "; use tsv, csv, jsonl or parquet");
    }
  }

  public void checkFile() {
    Path named = file();
    if (named != null) {
      OutputFile.check(named);
    }
  }

  /** Tells whether a person will read the table as it is written. */
  public boolean isForPeople(Console console) {
    return console.outIsTerminal() && file() == null && formatName == null;
  }

  /** Starts a bar that counts {@code rows} as they are written, unless they go to the screen. */
  public ProgressMeter meter(Console console, String task, long rows) {
    return new ProgressMeter(
        isForPeople(console) ? console.withoutBars() : console, task, rows, "", 1);
  }

  public void table(Console console, Table table) {
    table(console, table.columns(), table::writeRows);
  }

  public void table(Console console, List<Heading> columns, Consumer<TableWriter> rows) {
    write(
        console,
        out -> {
          TableWriter table = writer(console, out, columns);
          rows.accept(table);
          table.finish();
        });
  }

  TableWriter writer(Console console, OutputStream out, List<Heading> columns) {
    return isForPeople(console)
        ? TableWriter.forTerminal(out, columns)
        : TableWriter.open(format(), out, columns, verbatim);
  }

  public void write(Console console, OutputFile.Content content) {
    Path named = file();
    if (named != null) {
      OutputFile.write(named, content);
      return;
    }
    if (console.outIsTerminal() && !isForPeople(console)) {
      throw new BadInputException(
          formatName() + " may hold control characters; write it to a file with -o, or to a pipe");
    }
    try {
      synchronized (console.out()) {
        content.writeTo(console.out());
      }
    } catch (IOException e) {
      throw failure(new UncheckedIOException(e));
    } catch (UncheckedIOException e) {
      throw failure(e);
    }
  }

  private static RuntimeException failure(UncheckedIOException e) {
    return String.valueOf(e.getMessage()).contains("Broken pipe") ? new Console.ReaderLeft() : e;
  }
}
