package dev.varve.formats.read.rows;

import dev.varve.formats.read.options.Format;

/**
 * What a source understood of its part.
 *
 * @param format the format
 * @param details the separator, columns and so on, for the summary
 * @param undirected whether the part declares its edges undirected
 * @param weighted whether its edges have weights
 * @param line the line that shows this, or 0 if the format has no lines
 * @param telling false if the part says nothing about edges, as when it is empty
 * @param sided whether sources and targets are two kinds of vertices
 */
public record PartShape(
    Format format,
    String details,
    boolean undirected,
    boolean weighted,
    long line,
    boolean telling,
    boolean sided) {

  public PartShape(Format format, String details, boolean undirected, boolean weighted, long line) {
    this(format, details, undirected, weighted, line, true, false);
  }

  /** Returns the same part as a graph of two kinds of vertices. */
  public PartShape bipartite() {
    return sided || !telling
        ? this
        : new PartShape(
            format,
            details + "; sources as L..., targets as R...",
            true,
            weighted,
            line,
            true,
            true);
  }

  /** Returns the same part with edges that a line declares undirected. */
  public PartShape undirectedBy(long declaration) {
    return new PartShape(format, details, true, weighted, declaration, telling, sided);
  }

  public static PartShape silent(Format format, String details) {
    return new PartShape(format, details, false, false, 0, false, false);
  }
}
