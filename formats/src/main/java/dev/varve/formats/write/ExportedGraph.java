package dev.varve.formats.write;

import dev.varve.core.Key;
import java.util.function.Consumer;

/** A whole graph to be written. It may be walked more than once. */
public interface ExportedGraph {
  /** Takes the edges of a graph. */
  interface EdgeConsumer {
    /** Takes one edge; without weights it weighs 1. */
    void accept(Key source, Key target, double weight);
  }

  /** Tells whether the edges have a direction. */
  boolean directed();

  /** Tells whether the edges have weights. */
  boolean weighted();

  /** Returns the number of edges; an undirected one counts once. */
  long edgeCount();

  /** Walks the vertices. */
  void forEachVertex(Consumer<Key> consumer);

  /** Walks the edges; an undirected one comes once. */
  void forEachEdge(EdgeConsumer consumer);
}
