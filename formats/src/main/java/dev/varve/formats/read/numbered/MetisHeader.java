package dev.varve.formats.read.numbered;

import dev.varve.formats.read.text.Fields;
import org.jspecify.annotations.Nullable;

/**
 * The first line of a METIS file.
 *
 * @param vertices how many lines of neighbours follow
 * @param edges how many undirected edges they list, each from both ends
 * @param vertexFields how many numbers describe the vertex before its neighbours
 * @param weighted whether a weight follows each neighbour
 * @param mayRepeat whether the flags are 100, which is a size for each vertex in METIS's manual and
 *     a multigraph in DIMACS 10
 */
public record MetisHeader(
    long vertices, long edges, long vertexFields, boolean weighted, boolean mayRepeat) {
  /** Returns the header that {@code fields} are, or null. */
  public static @Nullable MetisHeader of(Fields fields) {
    long flags = fields.count() > 2 ? fields.natural(2) : 0;
    long constraints = fields.count() > 3 ? fields.natural(3) : 1;
    boolean binary = flags >= 0 && flags <= 111 && flags % 10 <= 1 && flags / 10 % 10 <= 1;
    if (fields.count() > 4
        || fields.natural(0) < 0
        || fields.natural(1) < 0
        || !binary
        || constraints < 0) {
      return null;
    }
    long vertexFields = flags / 100 + flags / 10 % 10 * Math.max(1, constraints);
    return new MetisHeader(
        fields.natural(0), fields.natural(1), vertexFields, flags % 10 == 1, flags == 100);
  }

  public MetisHeader asMultigraph() {
    return new MetisHeader(vertices, edges, 0, false, false);
  }
}
