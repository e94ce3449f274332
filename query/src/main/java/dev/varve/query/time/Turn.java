package dev.varve.query.time;

/**
 * Time as it passes on one turn around a cycle that starts at one of its events, the anchor. The
 * events after the anchor come first, and then those before it. So the <em>phases</em> of a cycle's
 * events rise from 0 to {@link #END}, wherever in the cycle the anchor is.
 */
final class Turn {
  /** The phase of the anchor at the end of the turn. No two times are half as far apart. */
  static final long END = 1L << 62;

  /** Stands for the phase of an event that cannot follow, or precede. */
  static final long NONE = -1;

  final boolean ties;
  long anchor;

  Turn(boolean ties) {
    this.ties = ties;
  }

  /** Returns the phase of an event that comes after one phase. */
  long after(long phase, long time) {
    long own = phase(time, phase == 0 ? 0 : END);
    return own != NONE && rises(phase, own) ? own : NONE;
  }

  /** Returns that of one that comes before. */
  long before(long phase, long time) {
    long own = phase(time, phase == END ? END : 0);
    return own != NONE && rises(own, phase) ? own : NONE;
  }

  boolean rises(long earlier, long later) {
    return earlier < later || (ties && earlier == later);
  }

  private long phase(long time, long ofTie) {
    return time > anchor
        ? time - anchor
        : time < anchor ? time - anchor + END : ties ? ofTie : NONE;
  }
}
