package dev.varve.query.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.VarveException;
import dev.varve.query.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a result as TSV. */
public final class ResultFile {
  private ResultFile() {}

  public static void write(Result result, Path file) {
    try (Writer out = Files.newBufferedWriter(file, UTF_8)) {
      out.write("vertex\tvalue\n");
      result.forEach(entry -> write(out, entry));
    } catch (IOException | UncheckedIOException e) {
      throw new VarveException("cannot write " + file + ": " + e, e);
    }
  }

  private static void write(Writer out, Result.Entry entry) {
    try {
      out.write(quoted(entry.vertex().toString()) + '\t' + quoted(entry.text()) + '\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String quoted(String field) {
    for (int i = 0; i < field.length(); i++) {
      if ("\t\n\r\"".indexOf(field.charAt(i)) >= 0) {
        return '"' + field.replace("\"", "\"\"") + '"';
      }
    }
    return field;
  }
}
