import org.jspecify.annotations.NullMarked;

/** The circular edge log. */
@NullMarked
module dev.varve.log {
  requires transitive dev.varve.platform;

  exports dev.varve.log to
      dev.varve.recovery,
      dev.varve.store;
}
