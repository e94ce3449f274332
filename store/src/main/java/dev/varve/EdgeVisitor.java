package dev.varve;

import dev.varve.core.Key;

/** Is shown one edge after another. */
@FunctionalInterface
public interface EdgeVisitor {
  /** Takes an edge, whose weight is 1 in an unweighted store. */
  void visit(Key source, Key target, double weight);
}
