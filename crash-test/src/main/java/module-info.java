import org.jspecify.annotations.NullMarked;

/** Puts a store through crashes. Start at {@link dev.varve.crashtest.CrashTest}. */
@NullMarked
module dev.varve.crashtest {
  requires transitive dev.varve.store;
  requires dev.varve.platform;

  exports dev.varve.crashtest;
}
