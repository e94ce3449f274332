package dev.varve.formats.read.document;

import dev.varve.formats.read.options.Format;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Goes through a document that describes a whole graph, an item at a time. */
public interface GraphParser {
  /** Which way an edge goes. */
  enum Direction {
    DIRECTED,
    UNDIRECTED,
    /** Each way. */
    MUTUAL,
    /** As the {@link Listener#direction} says. */
    USUAL;

    public static Direction of(boolean directed) {
      return directed ? DIRECTED : UNDIRECTED;
    }
  }

  /** Is told what the document says. */
  interface Listener {
    /** Says what the edges are that do not say themselves. */
    void direction(boolean directed);

    /** Says that ids are spelled as {@link dev.varve.formats.NameTokens}. */
    default void idsHaveEscapes() {}

    /** Declares a vertex. If all have labels and no two the same, those are their keys. */
    void vertex(String id, @Nullable String label);

    /** Declares an edge, with its attributes. */
    void edge(String source, String target, Direction direction, Map<String, String> attributes);
  }

  /** Starts a parser. */
  @FunctionalInterface
  interface Opener {
    GraphParser open(InputStream in) throws IOException;
  }

  /** The deepest that anything may be nested. */
  int MOST_DEPTH = 64;

  /**
   * Reads on until it has told the listener of at most one vertex or edge. Returns false at the
   * end.
   */
  boolean next(Listener listener) throws IOException;

  long line();

  Format format();

  /** Tells whether edges may name their ends by their places among the vertices, from 0. */
  default boolean mayCountVertices() {
    return false;
  }

  /** Tells whether some end so far was written as a string, where a number could have been. */
  default boolean hasTextEnds() {
    return false;
  }
}
