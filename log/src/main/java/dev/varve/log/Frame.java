package dev.varve.log;

import dev.varve.platform.memory.Memory;
import org.jspecify.annotations.Nullable;

/**
 * One commit in the log.
 *
 * <pre>
 * 0 checksum of bytes 4 to 31   4 body length   8 version   16 durable   24 size
 * 32 body   then a checksum of all that precedes it, then zeros up to the size
 * </pre>
 *
 * @param durable the position up to which the log was durable when this frame was written
 * @param size the distance to the next frame; the last of a group reaches to a whole write unit
 */
public record Frame(long position, long version, int bodyBytes, long durable, long size) {
  static final int HEADER_BYTES = 32;
  static final int TRAILER_BYTES = 4;

  private static final int BODY_BYTES_AT = 4;
  private static final int VERSION_AT = 8;
  private static final int DURABLE_AT = 16;
  private static final int SIZE_AT = 24;
  private static final long ODD = 0x9e37_79b9_7f4a_7c15L;

  /** Returns the size of a frame that is not the last of its group. */
  public static long sizeFor(long bodyBytes) {
    return Memory.align(HEADER_BYTES + bodyBytes + TRAILER_BYTES, Long.BYTES);
  }

  /** Returns the position of the body. */
  public long body() {
    return position + HEADER_BYTES;
  }

  /** Returns the position of the next frame. */
  public long end() {
    return position + size;
  }

  void writeHeader(long address, long logId) {
    Memory.putInt(address + BODY_BYTES_AT, bodyBytes);
    Memory.putLong(address + VERSION_AT, version);
    Memory.putLong(address + DURABLE_AT, durable);
    Memory.putLong(address + SIZE_AT, size);
    Memory.putInt(address, seal(address, logId, position));
  }

  /** Returns the frame whose header is at {@code address}, if it was written for this position. */
  static @Nullable Frame readHeader(long address, long logId, long position) {
    Frame frame =
        new Frame(
            position,
            Memory.getLong(address + VERSION_AT),
            Memory.getInt(address + BODY_BYTES_AT),
            Memory.getLong(address + DURABLE_AT),
            Memory.getLong(address + SIZE_AT));
    return frame.isPlausible() && Memory.getInt(address) == seal(address, logId, position)
        ? frame
        : null;
  }

  /** A search tries millions of places, so 32 bits of checksum alone would let one slip through. */
  private boolean isPlausible() {
    long padding = size - sizeFor(bodyBytes);
    return bodyBytes >= 0
        && padding >= 0
        && padding < Memory.PAGE
        && durable >= 0
        && durable <= position;
  }

  private static int seal(long address, long logId, long position) {
    return Memory.checksum(address + BODY_BYTES_AT, HEADER_BYTES - BODY_BYTES_AT)
        ^ (int) (((logId + position) * ODD) >>> 32);
  }
}
