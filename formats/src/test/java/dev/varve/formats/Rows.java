package dev.varve.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Batch;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.write.NumberText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Reads input into lines such as {@code a>b}, {@code a>b:0.5}, {@code -a>b} and {@code (a)}. */
public final class Rows {

  private Rows() {}

  public static List<String> of(EdgeReader reader) {
    return of(reader, 1000);
  }

  public static List<String> of(EdgeReader reader, int stepsAtOnce) {
    try (reader) {
      List<String> rows = new ArrayList<>();
      Batch batch = new Batch();
      for (boolean more = true; more; ) {
        more = reader.read(batch.clear(), stepsAtOnce);
        rows.addAll(of(batch));
      }
      return rows;
    }
  }

  public static List<String> of(Batch batch) {
    Updates updates = Updates.of(batch);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < updates.size(); i++) {
      String edge = updates.key(2 * i) + ">" + updates.key(2 * i + 1);
      rows.add(
          switch (updates.operation(i)) {
            case Updates.ADD_VERTEX -> "(" + updates.key(2 * i) + ")";
            case Updates.REMOVE_VERTEX -> "-(" + updates.key(2 * i) + ")";
            case Updates.REMOVE_EDGE -> "-" + edge;
            default ->
                updates.weight(i) == 1 ? edge : edge + ":" + NumberText.of(updates.weight(i));
          });
    }
    return rows;
  }

  /** Returns the time of the first edge. */
  public static Instant firstTime(EdgeReader reader) {
    try (reader) {
      Batch batch = new Batch();
      reader.read(batch, 1000);
      return Times.instant(Updates.of(batch).events().time(0));
    }
  }

  public static List<String> ofMessage(String text, ReadOptions options) {
    return of(EdgeReader.of(text.getBytes(UTF_8), "message", options));
  }

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
