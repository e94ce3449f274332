import org.jspecify.annotations.NullMarked;

/** The vocabulary that all of Varve shares. */
@NullMarked
module dev.varve.core {
  requires transitive org.jspecify;
  requires it.unimi.dsi.fastutil.core;

  exports dev.varve.core;
  exports dev.varve.core.internal to
      dev.varve.query,
      dev.varve.keys,
      dev.varve.log,
      dev.varve.chunkstore,
      dev.varve.adjacency,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.formats,
      dev.varve.crashtest,
      dev.varve.server,
      dev.varve.kafka,
      dev.varve.cli,
      dev.varve.bench;
}
