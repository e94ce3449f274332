import org.jspecify.annotations.NullMarked;

/** The circular edge log. */
@NullMarked
module dev.varve.log {
  requires transitive dev.varve.keys;
  requires org.jctools.core;

  exports dev.varve.log to
      dev.varve.adjacency,
      dev.varve.recovery,
      dev.varve.store;
}
