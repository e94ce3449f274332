package dev.varve.query.standing;

/** Ends a round that takes longer than a full run would. */
public final class WorkLimit {
  /** The clock is read after this many edges. */
  private static final int BETWEEN_LOOKS = 1 << 12;

  /** The round has ended half done, and only a full run can follow. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exceeded() {
      super(null, null, false, false);
    }
  }

  private long deadline;
  private long spent;
  private long nextLook = Long.MAX_VALUE;

  WorkLimit() {}

  void allow(long nanos) {
    deadline = System.nanoTime() + nanos;
    nextLook = spent + BETWEEN_LOOKS;
  }

  /** Returns how many edges were looked at in all. */
  long spent() {
    return spent;
  }

  void spend(int edges) {
    spent += edges;
    if (spent >= nextLook) {
      nextLook = spent + BETWEEN_LOOKS;
      if (System.nanoTime() - deadline > 0) {
        throw new Exceeded();
      }
    }
  }
}
