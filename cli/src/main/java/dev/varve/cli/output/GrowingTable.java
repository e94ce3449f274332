package dev.varve.cli.output;

import dev.varve.core.VarveException;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table that is read while it is written: each part goes out as soon as it is whole. */
public final class GrowingTable implements AutoCloseable {
  private final Output output;
  private final Console console;
  private final @Nullable OutputStream file;
  private final TableWriter table;

  /** Writes the header. */
  public GrowingTable(Output output, Console console, List<Heading> columns) {
    this.output = output;
    this.console = console;
    Path name = output.file();
    try {
      file = name == null ? null : OutputFile.openGrowing(name);
    } catch (IOException e) {
      throw failure(e);
    }
    if (file == null) {
      output.write(console, _ -> {}); // It refuses what a terminal cannot take.
    }
    table = output.writer(console, file == null ? console.out() : file, columns);
    add(_ -> {});
  }

  public void add(Consumer<TableWriter> rows) {
    write(
        _ -> {
          rows.accept(table);
          table.flush();
        });
  }

  @Override
  public void close() {
    write(
        _ -> {
          try (file) {
            table.finish();
          }
        });
  }

  private void write(OutputFile.Content content) {
    if (file == null) {
      output.write(console, content);
      return;
    }
    try {
      content.writeTo(file);
    } catch (IOException | UncheckedIOException e) {
      throw failure(e);
    }
  }

  private VarveException failure(Exception e) {
    return new VarveException("cannot write " + output.file() + ": " + e.getMessage(), e);
  }
}
