package dev.varve.formats.read.rows;

import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.time.TimeReader;
import java.time.Instant;
import java.util.function.Supplier;

/**
 * Gives each event its time, where the store keeps time: the row's own, or else the one that the
 * options give. A removal that has none of its own is left to the store's clock.
 */
public final class RowTimes {
  private final ReadOptions options;
  private final TimeReader reader;
  private final Runnable onArrival;
  private long latest = Times.NONE;
  private long own = Times.NONE;

  /** {@code onArrival} hears of each row that gets the time of its arrival. */
  public RowTimes(ReadOptions options, TimeReader reader, Runnable onArrival) {
    this.onArrival = onArrival;
    this.options = options;
    this.reader = reader;
  }

  public TimeReader reader() {
    return reader;
  }

  /** Reads the time of the coming event. Only an added edge with no other time must have one. */
  public void read(String text, boolean ofRemoval) {
    if (!text.isEmpty() || (options.usualTime() == null && !ofRemoval)) {
      set(reader.read(text));
    }
  }

  /** Sets the time of the coming event. */
  public void set(long time) {
    if (time > latest && time > latest()) {
      throw Fault.ofRow(Times.tooFarAhead(time, options.mostAhead()));
    } else if (time < Times.FIRST) {
      throw Fault.ofRow("the time is before the year 0");
    }
    own = time;
  }

  /** Returns the latest time that a row may have now. */
  public long latest() {
    latest = Times.of(Instant.now()) + options.mostAhead();
    return latest;
  }

  /** Returns the time that was set for the coming event, or {@link Times#NONE}. */
  public long own() {
    return own;
  }

  /** Forgets the time of a row that was refused. */
  void reset() {
    own = Times.NONE;
  }

  /** Gives the updates that follow their time, and forgets it. */
  void stamp(Updates updates, boolean ofRemoval) {
    if (!options.keepsTime()) {
      return;
    }
    Supplier<Instant> usual = options.usualTime();
    if (own != Times.NONE || ofRemoval) {
      updates.at(own);
    } else if (usual != null) {
      set(Times.of(usual.get()));
      if (options.times().isNow()) {
        updates.at(own);
      } else {
        updates.atArrival(own);
        onArrival.run();
      }
    } else {
      throw Fault.ofFile(
          "the store keeps time, but no column of times was found; name one with --time COLUMN, or"
              + " say --time now");
    }
    reset();
  }
}
