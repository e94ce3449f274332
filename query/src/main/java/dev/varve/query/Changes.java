package dev.varve.query;

import dev.varve.core.Key;
import dev.varve.query.table.TableChanges;
import java.util.function.Consumer;

/**
 * What differs between two results. For labels it is only the labels, and not how many share them.
 */
public sealed interface Changes permits TableChanges {
  /** Returns the version of the later result. */
  long version();

  /**
   * Tells whether there was no earlier result, so that these are all of the later one's entries.
   */
  boolean isWhole();

  /** Visits the entries that are new or have another value, and the vertices that are gone. */
  void forEach(Consumer<? super Result.Entry> changed, Consumer<? super Key> gone);
}
