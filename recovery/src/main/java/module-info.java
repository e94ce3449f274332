import org.jspecify.annotations.NullMarked;

/** What a store is made of on disk, and how it is found again. */
@NullMarked
module dev.varve.recovery {
  requires transitive dev.varve.adjacency;

  exports dev.varve.recovery to
      dev.varve.store,
      dev.varve.bench;
}
