import org.jspecify.annotations.NullMarked;

/** Immutable runs on SSD. */
@NullMarked
module dev.varve.chunkstore {
  requires transitive dev.varve.platform;

  exports dev.varve.chunkstore.write to
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.bench;
  exports dev.varve.chunkstore.history to
      dev.varve.adjacency,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.bench;
  exports dev.varve.chunkstore.packed to
      dev.varve.query;
  exports dev.varve.chunkstore.read to
      dev.varve.recovery,
      dev.varve.store;
  exports dev.varve.chunkstore.events to
      dev.varve.adjacency,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store;
  exports dev.varve.chunkstore to
      dev.varve.adjacency,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.bench;
}
