package dev.varve.formats.read.json;

import static dev.varve.formats.read.columns.Columns.NONE;

import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.table.FirstRows;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells the JSON rows that add from those that remove. */
final class JsonOps {
  private final ReadOptions options;
  private final JsonSample sample;
  private @Nullable Integer inFront;
  private int column = NONE;
  private String name = "";
  private @Nullable Operations operations;
  private boolean sampled;

  JsonOps(ReadOptions options, JsonSample sample) {
    this.options = options;
    this.sample = sample;
  }

  /** Finds the op's column in a row, and returns it or {@link Columns#NONE}. */
  int fit(JsonRow row) {
    List<String> names = row.names();
    if (row.sign() != 0) {
      column = NONE;
    } else if (!names.isEmpty() || options.op() != null) {
      column = Operations.column(names, options, 0);
    } else {
      column = options.columns().isEmpty() ? inFront(row) : NONE;
    }
    String found = column == NONE || names.isEmpty() ? "" : names.get(column);
    if (column != NONE && !found.equals(name)) {
      name = found;
      operations = null;
    }
    return column;
  }

  int column() {
    return column;
  }

  private int inFront(JsonRow row) {
    if (inFront == null) {
      inFront =
          Operations.isWord(row.text(0))
              ? new FirstRows(List.of(), sample.arrays()).opInFront()
              : NONE;
    }
    return inFront;
  }

  /**
   * Tells whether the row that was fitted last removes, or returns {@code usual} if it has no op.
   */
  boolean removes(JsonRow row, boolean usual) {
    if (row.sign() != 0 || row.isAbsent(column)) {
      return row.sign() == 0 ? usual : row.sign() == '-';
    }
    String word = row.text(column);
    if (operations == null) {
      operations = new Operations(name, List.of(), options);
      sampled = false;
    }
    // Only an r depends on the other rows.
    if (!sampled && word.equalsIgnoreCase("r")) {
      sampled = true;
      operations.learn(sample.values(name, column));
    }
    return operations.removes(word);
  }

  /** Returns the columns that are not the op, and in which a word for a removal is refused. */
  int[] watched(JsonRow row, Columns columns) {
    if (column != NONE || options.op() != null || options.delete() || row.sign() != 0) {
      return new int[0];
    }
    return IntStream.range(0, row.width())
        .filter(i -> !columns.uses(i))
        .filter(
            i ->
                row.names().isEmpty()
                    ? hasOnlyOps(row, i)
                    : Operations.isTelling(row.names().get(i)))
        .toArray();
  }

  private boolean hasOnlyOps(JsonRow array, int column) {
    return Operations.isSureWord(array.text(column))
        && sample.arrays().stream()
            .allMatch(row -> column >= row.size() || Operations.isSureWord(row.get(column)));
  }
}
