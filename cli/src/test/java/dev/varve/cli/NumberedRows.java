package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A stream in which row {@code i} adds an edge to vertex {@code i}, but each fifth removes an
 * earlier one. So a graph tells which prefix it is, and a hole or a change of order shows.
 */
final class NumberedRows {
  private NumberedRows() {}

  static Path write(Path file, int rows) throws IOException {
    return Files.write(
        file,
        IntStream.range(0, rows)
            .mapToObj(row -> removes(row) ? "-\t" + edge(row - 3) : "+\t" + edge(row))
            .toList());
  }

  /**
   * Returns the last acknowledgement in what {@code --acks} printed; an unfinished line is none.
   */
  static int lastAck(String output) {
    return output
        .substring(0, output.lastIndexOf('\n') + 1)
        .lines()
        .mapToInt(line -> Integer.parseInt(line.substring("ack ".length())))
        .max()
        .orElse(0);
  }

  /** Asserts that a store is whole and holds a prefix of the rows, and returns how many. */
  static int prefixIn(Path store) {
    Cli.run("verify", store).ok();
    return prefixIn(Cli.run("export", store).ok().out());
  }

  /** Asserts that the output of {@code export} is a prefix of the rows, and returns how many. */
  static int prefixIn(String export) {
    BitSet found = new BitSet();
    export
        .lines()
        .skip(1)
        .forEach(
            line -> {
              int row = Integer.parseInt(line.substring(line.indexOf('\t') + 1));
              assertThat(line).isEqualTo(edge(row));
              found.set(row);
            });
    int rows = found.length();
    rows += removes(rows) && !found.get(rows - 3) ? 1 : 0;
    for (int row = 0; row < rows; row++) {
      found.flip(removes(row) ? row - 3 : row);
    }
    assertThat(found.stream().limit(10)).as("edges that differ from %d rows", rows).isEmpty();
    return rows;
  }

  private static boolean removes(int row) {
    return row % 5 == 4;
  }

  private static String edge(int row) {
    return "user" + row % 997 * (row % 13) + "\t" + row;
  }
}
