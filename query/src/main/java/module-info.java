import org.jspecify.annotations.NullMarked;

/** Analytics: algorithms, and the engines that run them. */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.varve.query {
  requires transitive dev.varve.core;
  requires dev.varve.chunkstore;
  requires dev.varve.keys;

  exports dev.varve.query;
  exports dev.varve.query.algorithms;
  exports dev.varve.query.catalog to
      dev.varve.server,
      dev.varve.cli,
      dev.varve.bench;
  exports dev.varve.query.engine to
      dev.varve.store;
  exports dev.varve.query.point to
      dev.varve.store;
  exports dev.varve.query.standing to
      dev.varve.store;
  exports dev.varve.query.time to
      dev.varve.store;
  exports dev.varve.query.table to
      dev.varve.store;
  exports dev.varve.query.result to
      dev.varve.store,
      dev.varve.bench;
}
