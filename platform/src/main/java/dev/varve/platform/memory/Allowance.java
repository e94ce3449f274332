package dev.varve.platform.memory;

/**
 * A share of the budget for things of which any number may be open, and which can lie in files
 * instead. One of them may be of any size. Further ones are in memory only while they fit.
 */
public final class Allowance {
  private final long limit;
  private long held;

  public Allowance(long limit) {
    this.limit = limit;
  }

  /** Claims memory, and tells whether the caller may have it. */
  public synchronized boolean claim(long bytes) {
    boolean fits = held == 0 || held + bytes <= limit;
    held += fits ? bytes : 0;
    return fits;
  }

  public synchronized void release(long bytes) {
    held -= bytes;
  }
}
