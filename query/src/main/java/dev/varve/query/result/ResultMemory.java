package dev.varve.query.result;

/**
 * The memory that the open results of a store hold. One result may be of any size, since its run
 * had that memory too. Further ones are kept in memory only within a share of the budget.
 */
public final class ResultMemory {

  private final long allowance;
  private long held;

  public ResultMemory(long allowance) {
    this.allowance = allowance;
  }

  /** Claims memory for a result, and tells whether it may have that. */
  public synchronized boolean claim(long bytes) {
    boolean fits = held == 0 || held + bytes <= allowance;
    held += fits ? bytes : 0;
    return fits;
  }

  public synchronized void release(long bytes) {
    held -= bytes;
  }
}
