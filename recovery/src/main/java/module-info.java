import org.jspecify.annotations.NullMarked;

/** What a store is made of on disk, and how it is found again. */
@NullMarked
module dev.varve.recovery {
  requires transitive dev.varve.buffers;
  requires transitive dev.varve.chunkstore;
  requires transitive dev.varve.keys;
  requires transitive dev.varve.log;
  requires transitive dev.varve.pmemstore;

  exports dev.varve.recovery to
      dev.varve.store,
      dev.varve.bench;
}
