import org.jspecify.annotations.NullMarked;

/** The machine, and the only native calls. */
@NullMarked
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.varve.platform {
  requires transitive dev.varve.core;
  requires transitive it.unimi.dsi.fastutil.core;
  requires transitive org.agrona;
  requires static llpl;

  exports dev.varve.platform to
      dev.varve.server,
      dev.varve.keys,
      dev.varve.log,
      dev.varve.buffers,
      dev.varve.pmemstore,
      dev.varve.adjacency,
      dev.varve.chunkstore,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.crashtest,
      dev.varve.bench;
  exports dev.varve.platform.file to
      dev.varve.keys,
      dev.varve.log,
      dev.varve.buffers,
      dev.varve.pmemstore,
      dev.varve.adjacency,
      dev.varve.chunkstore,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.crashtest,
      dev.varve.bench;
  exports dev.varve.platform.health to
      dev.varve.keys,
      dev.varve.log,
      dev.varve.buffers,
      dev.varve.pmemstore,
      dev.varve.adjacency,
      dev.varve.chunkstore,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.crashtest,
      dev.varve.bench;
  exports dev.varve.platform.linux to
      dev.varve.keys,
      dev.varve.log,
      dev.varve.buffers,
      dev.varve.pmemstore,
      dev.varve.adjacency,
      dev.varve.chunkstore,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.crashtest,
      dev.varve.bench;
  exports dev.varve.platform.media to
      dev.varve.keys,
      dev.varve.log,
      dev.varve.buffers,
      dev.varve.pmemstore,
      dev.varve.adjacency,
      dev.varve.chunkstore,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.crashtest,
      dev.varve.bench;
  exports dev.varve.platform.memory to
      dev.varve.keys,
      dev.varve.log,
      dev.varve.buffers,
      dev.varve.pmemstore,
      dev.varve.adjacency,
      dev.varve.chunkstore,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.crashtest,
      dev.varve.bench;
  exports dev.varve.platform.threads to
      dev.varve.keys,
      dev.varve.log,
      dev.varve.buffers,
      dev.varve.pmemstore,
      dev.varve.adjacency,
      dev.varve.chunkstore,
      dev.varve.query,
      dev.varve.recovery,
      dev.varve.store,
      dev.varve.server,
      dev.varve.crashtest,
      dev.varve.bench;
}
