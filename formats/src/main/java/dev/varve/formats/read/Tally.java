package dev.varve.formats.read;

/** How far a reading has come. The rows include those {@code resumed}, which the store had. */
public record Tally(long rows, long skipped, long resumed, long bytes) {
  public static final Tally NOTHING = new Tally(0, 0, 0, 0);

  public Tally plus(Tally more) {
    return new Tally(
        rows + more.rows, skipped + more.skipped, resumed + more.resumed, bytes + more.bytes);
  }

  /** Returns how many data rows are behind, be they good or bad. */
  public long passed() {
    return rows + skipped;
  }
}
