package dev.varve.formats.read.binary;

import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.varve.formats.read.text.Lines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The first rows of a Parquet table as text. A column is decoded only if it is asked for. */
final class ParquetSample {
  private final ParquetFileReader file;
  private final Map<ParquetColumn, List<String>> known = new HashMap<>();

  ParquetSample(ParquetFileReader file) {
    this.file = file;
  }

  boolean isComplete() {
    return file.getFileMetaData().numRows() <= Lines.SAMPLE_LINES;
  }

  List<String> values(ParquetColumn column) {
    return known.computeIfAbsent(
        column, _ -> rows(List.of(column)).stream().map(List::getFirst).toList());
  }

  /** Returns the cells of some columns, row by row. Those of a list are empty. */
  List<List<String>> rows(List<ParquetColumn> columns) {
    List<List<String>> cells = new ArrayList<>();
    List<ParquetColumn> plain = columns.stream().filter(column -> !column.isList()).toList();
    if (plain.isEmpty()) {
      return cells;
    }
    try (RowReader rows = ParquetColumn.reader(file, plain)) {
      while (cells.size() < Lines.SAMPLE_LINES && rows.hasNext()) {
        rows.next();
        cells.add(
            columns.stream().map(column -> column.isList() ? "" : column.text(rows)).toList());
      }
    }
    return cells;
  }
}
