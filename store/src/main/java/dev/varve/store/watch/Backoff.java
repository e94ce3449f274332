package dev.varve.store.watch;

/**
 * Decides whether a round tries to follow its changes. A try that is given up has wasted half of a
 * full run. After each in a row, twice as many rounds that are about as large go straight to the
 * full run.
 */
final class Backoff {
  private static final int FIRST_SKIPS = 16;
  private static final int MOST_SKIPS = 64;

  /** A round with less than this part of the updates of one that failed is worth a try. */
  private static final int MUCH_SMALLER = 4;

  /**
   * Fewer updates may fail for one unlucky edge, so skipping then starts with the second failure.
   */
  private static final int MANY_UPDATES = 500;

  private long tried;
  private long failed;
  private int skips;
  private int left;
  private boolean wasSlow;

  boolean tries(long updates) {
    tried = updates;
    if (left == 0 || updates < failed / MUCH_SMALLER) {
      return true;
    }
    left--;
    return false;
  }

  void succeeded() {
    wasSlow = false;
    if (tried >= failed / MUCH_SMALLER) {
      skips = 0;
    }
  }

  /** A round has ended, but later than a full run would have. Once, that may be the compiler. */
  void tookTooLong() {
    if (wasSlow) {
      failed();
    }
    wasSlow = true;
  }

  void failed() {
    failed = tried;
    skips = tried < MANY_UPDATES ? skips : Math.max(FIRST_SKIPS, skips);
    left = skips;
    skips = Math.clamp(2L * skips, FIRST_SKIPS, MOST_SKIPS);
  }
}
