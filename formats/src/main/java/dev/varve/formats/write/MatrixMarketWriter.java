package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Key;
import dev.varve.formats.Printable;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Writes a graph as a coordinate matrix. Vertices are numbered from 1 in the order of their keys,
 * so the keys 1 to n stay as they are; for any others, comments say which number is which key.
 */
public final class MatrixMarketWriter {
  private final Writer out;
  private final long[] integers;
  private final List<Key> strings = new ArrayList<>();

  private MatrixMarketWriter(ExportedGraph graph, OutputStream stream) {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
    LongStream.Builder values = LongStream.builder();
    graph.forEachVertex(
        key -> {
          if (key instanceof Key.Int(long value)) {
            values.add(value);
          } else {
            strings.add(key);
          }
        });
    integers = values.build().sorted().toArray();
    Collections.sort(strings);
  }

  /** Writes {@code graph}, and tells whether its vertices had to be given other numbers. */
  public static boolean write(ExportedGraph graph, OutputStream out) {
    MatrixMarketWriter writer = new MatrixMarketWriter(graph, out);
    writer.write(graph);
    return writer.renumbers();
  }

  private boolean renumbers() {
    int count = integers.length;
    return !strings.isEmpty() || (count > 0 && (integers[0] != 1 || integers[count - 1] != count));
  }

  private void write(ExportedGraph graph) {
    line(
        "%%MatrixMarket matrix coordinate "
            + (graph.weighted() ? "real" : "pattern")
            + (graph.directed() ? " general" : " symmetric"));
    int count = integers.length + strings.size();
    for (int i = 0; i < count && renumbers(); i++) {
      Key key = i < integers.length ? Key.of(integers[i]) : strings.get(i - integers.length);
      line("% vertex " + (i + 1) + " " + Printable.of(key.toString()));
    }
    line(count + " " + count + " " + graph.edgeCount());
    graph.forEachEdge(
        (source, target, weight) -> {
          int row = number(source);
          int column = number(target);
          // A symmetric matrix lists its lower triangle.
          String entry =
              graph.directed() || row >= column ? row + " " + column : column + " " + row;
          line(graph.weighted() ? entry + " " + NumberText.of(weight) : entry);
        });
    try {
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int number(Key key) {
    return 1
        + (key instanceof Key.Int(long value)
            ? Arrays.binarySearch(integers, value)
            : integers.length + Collections.binarySearch(strings, key));
  }

  private void line(String text) {
    try {
      out.append(text).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
