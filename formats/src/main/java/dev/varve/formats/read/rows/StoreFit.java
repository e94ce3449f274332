package dev.varve.formats.read.rows;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.ReadOptions.UndirectedEdges;
import dev.varve.formats.read.text.Fault;

/** The direction and weights of the store, as given or as the first telling part decides them. */
public final class StoreFit {
  private static final String NO_WEIGHTS =
      " but the store is unweighted; leave them out with --weight none or --columns 1,2,"
          + " or use a new store, made with --weighted";
  private static final String WAYS_OUT =
      " but the store is directed; use a new store with --undirected, or add each edge in both"
          + " directions with --both-ways, or in one with --as-written";

  private final ReadOptions options;
  private boolean decided;
  private boolean directed;
  private boolean weighted;

  public StoreFit(ReadOptions options) {
    this.options = options;
    directed = !Boolean.FALSE.equals(options.directed());
    weighted = Boolean.TRUE.equals(options.weighted());
  }

  /** Lets {@code shape} decide what is still open, and refuses it if it does not fit. */
  public void admit(PartShape shape) {
    if (!shape.telling()) {
      return;
    }
    if (!decided) {
      decided = true;
      if (options.directed() == null && refusesUndirected()) {
        directed = !shape.undirected();
      }
      if (options.weighted() == null) {
        weighted = shape.weighted();
      }
    }
    if (shape.undirected() && directed && refusesUndirected()) {
      throw Fault.atLine(shape.line(), "the file is undirected" + WAYS_OUT);
    }
    if (options.weight() != null && options.columns().isEmpty() && !shape.weighted()) {
      throw Fault.atLine(shape.line(), "--weight names a column, but the edges have no weights");
    }
    if (shape.weighted() && !weighted && !options.delete()) {
      throw Fault.atLine(shape.line(), "the edges have weights" + NO_WEIGHTS);
    }
  }

  void checkRow(boolean undirected) {
    if (undirected && directed && refusesUndirected()) {
      throw Fault.ofRow("the edge is undirected" + WAYS_OUT);
    }
    if (!undirected && !directed && options.directed() == null) {
      throw Fault.ofRow(
          "the edge is directed but the first was not; use a new store with --both-ways to keep"
              + " both kinds, or --undirected to drop the directions");
    }
  }

  void checkWeight() {
    if (!weighted) {
      throw Fault.ofRow("the rows have weights from here on" + NO_WEIGHTS);
    }
  }

  private boolean refusesUndirected() {
    return options.undirectedEdges() == UndirectedEdges.REFUSE;
  }

  public boolean decided() {
    return decided;
  }

  public boolean directed() {
    return directed;
  }

  public boolean weighted() {
    return weighted;
  }
}
