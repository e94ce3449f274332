package dev.varve.query.engine;

import java.util.function.Supplier;

/**
 * Who may use a run's graph, and when. The run reads native memory that is there only while it
 * lasts, and its buffers serve one operation at a time.
 */
final class AccessCheck {
  private enum State {
    READY,
    BUSY,
    ENDED
  }

  private final Thread caller = Thread.currentThread();
  private final String method;
  private State state = State.READY;

  /** Allows the calling thread, which is about to call that method of the algorithm's. */
  AccessCheck(String method) {
    this.method = method;
  }

  void exclusively(Runnable work) {
    exclusively(
        () -> {
          work.run();
          return work;
        });
  }

  /** A failure leaves buffers half full, so it ends the run even if the algorithm catches it. */
  <T> T exclusively(Supplier<T> work) {
    requireReady();
    State after = State.ENDED;
    state = State.BUSY;
    try {
      T result = work.get();
      after = State.READY;
      return result;
    } finally {
      state = after;
    }
  }

  void requireReady() {
    if (Thread.currentThread() != caller || state == State.BUSY) {
      throw new IllegalStateException("the graph may be used only from " + method + " itself");
    } else if (state == State.ENDED) {
      throw new IllegalStateException("the run has ended");
    }
  }

  void end() {
    state = State.ENDED;
  }
}
