import org.jspecify.annotations.NullMarked;

/** Varve: a store for graphs that never stop changing. Start at {@link dev.varve.Varve}. */
@NullMarked
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.varve.store {
  requires transitive dev.varve.core;
  requires transitive dev.varve.query;
  requires transitive micrometer.core;
  requires dev.varve.recovery;
  requires org.jctools.core;
  requires jdk.management;

  exports dev.varve;
  exports dev.varve.store to
      dev.varve.crashtest,
      dev.varve.bench;
}
