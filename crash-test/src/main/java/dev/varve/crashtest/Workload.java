package dev.varve.crashtest;

import dev.varve.Varve;
import dev.varve.core.Batch;
import java.util.random.RandomGenerator;

/**
 * A program's own commits, to be put through crashes. Both methods may read the store, on the
 * calling thread, and should let its exceptions pass. A failure replays from its seed if the
 * workload takes all its state from the store, as a program that has crashed must, and all its
 * chance from the generator.
 */
@FunctionalInterface
public interface Workload {
  /** Returns the next batch. The tester commits it, so that its model knows of it. */
  Batch next(Varve store, RandomGenerator random);

  /** Checks the program's own invariants after each recovery, and throws if one is broken. */
  default void check(Varve store) {}
}
