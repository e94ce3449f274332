package dev.varve.query.engine;

import dev.varve.chunkstore.RunStack;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;

/**
 * The graph that an algorithm is to run on.
 *
 * @param stack stays open during the run; the result does not need it
 * @param keysAlive keeps {@code keys} readable, and is retained until the result is closed or
 *     collected. It is the same object for all versions of one open store, and for no other
 * @param lastRemoval no commit after this version and up to {@code version} removed anything; pass
 *     {@code version} if that is not known
 */
@SuppressWarnings("exports")
public record Subject(
    RunStack stack, KeyView keys, RefCount keysAlive, long version, long lastRemoval) {
  /** Returns the number of ranks, holes included. */
  int bound() {
    return stack.ranking().ranks(keys.mark().ids());
  }
}
