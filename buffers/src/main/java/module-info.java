import org.jspecify.annotations.NullMarked;

/** Per-vertex DRAM buffers. */
@NullMarked
module dev.varve.buffers {
  requires transitive dev.varve.platform;

  exports dev.varve.buffers to
      dev.varve.adjacency,
      dev.varve.recovery,
      dev.varve.store;
}
