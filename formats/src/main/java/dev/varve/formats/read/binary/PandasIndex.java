package dev.varve.formats.read.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.hardwood.reader.ParquetFileReader;
import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.json.JsonRow;
import dev.varve.formats.read.text.Fault;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The index of a data frame, which pandas shows before the columns and stores after them. */
final class PandasIndex {
  private PandasIndex() {}

  /** Refuses ends that were picked by their places, if the index may hold the true ones. */
  static void requireNoEnds(ParquetFileReader file, List<ParquetColumn> all, Columns columns) {
    List<String> names = all.stream().map(ParquetColumn::name).toList();
    List<String> index =
        levels(file).stream()
            .filter(names::contains)
            .filter(name -> !all.get(names.indexOf(name)).isTimestamp())
            .filter(name -> !TimeColumn.isSureName(name) && !name.equalsIgnoreCase("date"))
            .filter(name -> names.indexOf(name) != columns.time())
            .toList();
    List<String> stored = List.of(names.get(columns.source()), names.get(columns.target()));
    if (index.isEmpty() || (index.size() == 1 && ColumnNames.isRowNumber(index.getFirst()))) {
      return;
    }
    List<String> shown =
        Stream.concat(index.stream(), stored.stream()).distinct().limit(2).toList();
    if (!shown.equals(stored)) {
      String weight = columns.weight() == Columns.NONE ? "" : "," + names.get(columns.weight());
      throw Fault.ofFile(
          "pandas stored the index %s after the columns, so their order does not say which are source and target; say --columns %s, or --columns %s"
              .formatted(
                  Printable.list(index),
                  Printable.asArgument(String.join(",", shown) + weight),
                  Printable.asArgument(String.join(",", stored) + weight)));
    }
  }

  /** Returns the names of the index's columns. An index that only counts has none. */
  private static List<String> levels(ParquetFileReader file) {
    String metadata = file.getFileMetaData().keyValueMetadata().get("pandas");
    List<String> levels = new ArrayList<>();
    if (metadata == null) {
      return levels;
    }
    try (JsonParser json = JsonRow.parser(new ByteArrayInputStream(metadata.getBytes(UTF_8)))) {
      json.nextToken();
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        if (json.nextToken() == JsonToken.START_ARRAY && name.equals("index_columns")) {
          while (json.nextToken() == JsonToken.VALUE_STRING) {
            levels.add(json.getText());
          }
          break;
        }
        json.skipChildren();
      }
      return levels;
    } catch (IOException e) {
      throw Fault.ofFile(
          "what pandas says of the table is damaged; name source and target with --columns");
    }
  }
}
