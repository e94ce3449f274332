import org.jspecify.annotations.NullMarked;

/** Keys to vertex ids and back. */
@NullMarked
module dev.varve.keys {
  requires transitive dev.varve.platform;

  exports dev.varve.keys to
      dev.varve.log,
      dev.varve.adjacency,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.bench;
}
