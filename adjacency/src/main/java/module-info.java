import org.jspecify.annotations.NullMarked;

/** The hot graph. */
@NullMarked
module dev.varve.adjacency {
  requires transitive dev.varve.buffers;
  requires transitive dev.varve.chunkstore;
  requires transitive dev.varve.log;
  requires transitive dev.varve.pmemstore;

  exports dev.varve.adjacency to
      dev.varve.recovery,
      dev.varve.store;
}
