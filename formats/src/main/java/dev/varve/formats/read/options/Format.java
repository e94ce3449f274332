package dev.varve.formats.read.options;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The formats that can be read. */
public enum Format {
  /** Rows of fields, with whichever separator the rows use. */
  EDGES("edge list", "edges", "edgelist", "text", "txt", "snap", "graphalytics"),
  /** An edge list whose fields are not separated by spaces. */
  CSV("CSV", "csv"),
  /** An edge list whose fields are separated by tabs. */
  TSV("TSV", "tsv"),
  /** An edge list whose first comments declare its direction, weights and size. */
  KONECT("KONECT", "konect"),
  /** A sparse matrix in coordinate form. */
  MATRIX_MARKET("Matrix Market", "mtx", "matrix-market", "matrixmarket"),
  /** The format of the DIMACS challenges. */
  DIMACS("DIMACS", "dimacs", "gr"),
  /** One line of neighbours for each vertex. */
  METIS("METIS", "metis"),
  /** One JSON value for each edge. */
  JSON_LINES("JSON Lines", "jsonl", "ndjson", "json"),
  /** A Parquet table. */
  PARQUET("Parquet", "parquet"),
  /** Pairs of little-endian unsigned 32-bit integers. */
  BIN32("bin32", "bin32", "bin"),
  /** One key a line. */
  VERTICES("vertex list", "vertices"),
  /** A table with a row and a column for each vertex. */
  MATRIX("adjacency matrix", "matrix"),
  /** A vertex and its neighbours on each line. */
  ADJACENCY_LIST("adjacency list", "adjlist"),
  /** Cytoscape's lines of a vertex, a kind of edge and its neighbours. */
  SIF("SIF", "sif"),
  /** Pajek's sections of vertices, arcs and edges. */
  PAJEK("Pajek", "pajek", "net"),
  /** The Graph Modelling Language. */
  GML("GML", "gml"),
  /** GraphML. */
  GRAPHML("GraphML", "graphml"),
  /** Gephi's XML. */
  GEXF("GEXF", "gexf"),
  /** JSON with a list of nodes and one of links. */
  NODE_LINK("node-link JSON", "node-link"),
  /** A sheet of an Excel workbook. */
  XLSX("xlsx", "xlsx");

  private final String title;
  private final String names;

  Format(String title, String... names) {
    this.title = title;
    this.names = String.join(" ", names);
  }

  /** Returns the format that a user means by {@code name}. */
  public static Format named(String name) {
    for (Format format : values()) {
      if (format.names().contains(name.toLowerCase(Locale.ROOT))) {
        return format;
      }
    }
    List<String> known = Arrays.stream(values()).map(f -> f.names().getFirst()).toList();
    throw new BadInputException(
        "no format is called " + Printable.quote(name) + "; use " + String.join(", ", known));
  }

  private List<String> names() {
    return List.of(names.split(" ", -1));
  }

  public String title() {
    return title;
  }
}
