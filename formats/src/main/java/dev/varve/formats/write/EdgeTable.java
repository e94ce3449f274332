package dev.varve.formats.write;

import dev.varve.core.Key;
import java.util.ArrayList;
import java.util.List;

/** The table of edges that export, diff and a dry run print, and that ingest reads back. */
public record EdgeTable(boolean signed, boolean weighted, boolean directed) {
  public static final Heading WEIGHT = new Heading("weight", Heading.Type.NUMBER);
  public static final Heading SIGN = new Heading("op", Heading.Type.TEXT);

  /** Returns the cell of the column {@link #SIGN}. */
  public static String sign(boolean removes) {
    return removes ? "-" : "+";
  }

  public List<Heading> columns(Heading.Type keys) {
    List<Heading> columns =
        new ArrayList<>(List.of(new Heading("source", keys), new Heading("target", keys)));
    if (signed) {
      columns.addFirst(SIGN);
    }
    if (weighted) {
      columns.add(WEIGHT);
    }
    return columns;
  }

  public void row(TableWriter table, boolean removes, Key source, Key target, double weight) {
    if (signed) {
      table.word(sign(removes));
    }
    boolean turned =
        !directed
            && source instanceof Key.Text(String first)
            && first.startsWith("R")
            && target instanceof Key.Text(String second)
            && second.startsWith("L");
    // The two kinds of a bipartite graph each keep their column.
    table.key(turned ? target : source);
    table.key(turned ? source : target);
    if (weighted) {
      table.number(weight);
    }
    table.endRow();
  }

  /** Writes a row for each edge of a graph. */
  public void rows(TableWriter table, ExportedGraph graph) {
    graph.forEachEdge((source, target, weight) -> row(table, false, source, target, weight));
  }
}
