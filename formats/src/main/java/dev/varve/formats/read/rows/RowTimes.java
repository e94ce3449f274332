package dev.varve.formats.read.rows;

import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.time.TimeReader;
import java.time.Instant;
import java.util.function.Supplier;

/**
 * Gives each added edge its time, where the store keeps time: the row's own, or else the one that
 * the options give.
 */
public final class RowTimes {
  private final ReadOptions options;
  private final TimeReader reader;
  private long latest = Times.NONE;
  private long own = Times.NONE;

  public RowTimes(ReadOptions options, TimeReader reader) {
    this.options = options;
    this.reader = reader;
  }

  public TimeReader reader() {
    return reader;
  }

  /**
   * Reads the time of the coming edge. One that is left out is no fault if there is another to give
   * it.
   */
  public void read(String text) {
    if (!text.isEmpty() || options.usualTime() == null) {
      set(reader.read(text));
    }
  }

  /** Sets the time of the coming edge. */
  public void set(long time) {
    if (time > latest && time > latest()) {
      throw Fault.ofRow(Times.tooFarAhead(time, mostAhead()));
    } else if (time < Times.FIRST) {
      throw Fault.ofRow("the time is before the year 0");
    }
    own = time;
  }

  /** Returns the latest time that a row may have now. */
  public long latest() {
    latest = Times.of(Instant.now()) + mostAhead();
    return latest;
  }

  private long mostAhead() {
    return Times.MOST_AHEAD;
  }

  /** Forgets the time of a row that was refused. */
  void reset() {
    own = Times.NONE;
  }

  /** Gives the edges that follow their time. */
  void stamp(Updates updates) {
    if (!options.keepsTime()) {
      return;
    }
    Supplier<Instant> usual = options.usualTime();
    if (own != Times.NONE) {
      updates.at(own);
      own = Times.NONE;
    } else if (usual != null) {
      set(Times.of(usual.get()));
      if (options.times().isNow()) {
        updates.at(own);
      } else {
        updates.atArrival(own);
      }
      own = Times.NONE;
    } else {
      throw Fault.ofFile(
          "the store keeps time, but no column of times was found; name one with --time COLUMN, or say --time now");
    }
  }
}
