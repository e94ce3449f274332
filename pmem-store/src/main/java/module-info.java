import org.jspecify.annotations.NullMarked;

/** Arenas of XPLines on persistent memory. */
@NullMarked
module dev.varve.pmemstore {
  requires transitive dev.varve.platform;

  exports dev.varve.pmemstore to
      dev.varve.adjacency,
      dev.varve.recovery,
      dev.varve.store;
}
