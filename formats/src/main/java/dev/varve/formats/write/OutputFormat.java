package dev.varve.formats.write;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import java.util.Locale;

/** The formats that can be written. */
public enum OutputFormat {
  /** Tab-separated values under a header. */
  TSV,
  /** Comma-separated values under a header. */
  CSV,
  /** One JSON object a line. */
  JSONL,
  /** A Parquet table. */
  PARQUET,
  /** A whole graph as a Matrix Market coordinate matrix. */
  MTX,
  /** A whole graph as GraphML. */
  GRAPHML;

  /** Returns the format that a name or an extension stands for. */
  public static OutputFormat named(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "tsv", "txt", "tab" -> TSV;
      case "csv" -> CSV;
      case "jsonl", "ndjson" -> JSONL;
      case "parquet" -> PARQUET;
      case "mtx" -> MTX;
      case "graphml" -> GRAPHML;
      default ->
          throw new BadInputException(
              Printable.quote(name)
                  + " is not a format that can be written; use tsv, csv, jsonl or parquet, or for"
                  + " export also mtx or graphml");
    };
  }

  /** Tells whether the format holds any table, and not just a graph. */
  public boolean isTable() {
    return this != MTX && this != GRAPHML;
  }
}
