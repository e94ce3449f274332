package dev.varve.platform.memory;

/**
 * The bytes of an event, which are the same in the log, the arenas and the layers. Events that lie
 * together have one format, with a weight or a kind only if one of them needs it.
 *
 * <pre>
 * 0 source, whose top bit marks a removal   4 target   8 time   [16 weight]   [kind, 16 bits]
 * </pre>
 */
public record EventFormat(boolean weights, boolean kinds) {
  public static final EventFormat BARE = new EventFormat(false, false);
  public static final EventFormat FULL = new EventFormat(true, true);

  private static final int WEIGHT_AT = 16;

  /** Returns the format that has a {@link #code}. */
  public static EventFormat of(int code) {
    return new EventFormat((code & 1) != 0, (code & 2) != 0);
  }

  /** Returns a number from 0 to 3 that stands for it. */
  public int code() {
    return (weights ? 1 : 0) | (kinds ? 2 : 0);
  }

  /** Returns the format that has room for the events of both. */
  public EventFormat with(EventFormat other) {
    return of(code() | other.code());
  }

  public int bytes() {
    return kindAt() + (kinds ? Short.BYTES : 0);
  }

  public static boolean removes(long event) {
    return Memory.getInt(event) < 0;
  }

  public static int source(long event) {
    return Memory.getInt(event) & ~Records.REMOVED;
  }

  public static int target(long event) {
    return Memory.getInt(event + 4);
  }

  /** Returns the target above the source and its mark. */
  public static long pair(long event) {
    return Memory.getLong(event);
  }

  public static long time(long event) {
    return Memory.getLong(event + 8);
  }

  public double weight(long event) {
    return weights ? Memory.getDouble(event + WEIGHT_AT) : 1;
  }

  /** Returns the number of an event's kind, or 0. */
  public int kind(long event) {
    return kinds ? Memory.getChar(event + kindAt()) : 0;
  }

  /** Writes an event. {@link Records#REMOVED} in its source makes it a removal. */
  public void put(long event, int source, int target, long time, double weight, int kind) {
    Memory.putInt(event, source);
    Memory.putInt(event + 4, target);
    Memory.putLong(event + 8, time);
    if (weights) {
      Memory.putDouble(event + WEIGHT_AT, weight);
    }
    if (kinds) {
      Memory.putChar(event + kindAt(), (char) kind);
    }
  }

  /** Writes a copy of an event that has another format, or the same. */
  public void put(long event, EventFormat format, long other) {
    put(
        event,
        Memory.getInt(other),
        target(other),
        time(other),
        format.weight(other),
        format.kind(other));
  }

  private int kindAt() {
    return WEIGHT_AT + (weights ? Double.BYTES : 0);
  }
}
