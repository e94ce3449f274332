package dev.varve.log;

import dev.varve.core.DamageException;
import dev.varve.platform.Medium;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads the frames of a ring, on one thread at a time. */
public final class LogReader implements AutoCloseable {
  private static final int PIECE = 64 << 10;

  /**
   * What a scan found.
   *
   * @param end the position after the last good frame
   * @param version that frame's version
   * @param damage what stopped the scan, unless it was the end of the log or its torn tail
   */
  public record Scan(long end, long version, Optional<DamageException> damage) {}

  private final Ring ring;
  private final Block spare = Block.allocate(PIECE);

  public LogReader(Ring ring) {
    this.ring = ring;
  }

  public Ring ring() {
    return ring;
  }

  /** Returns the frame at a position that is known to have one. */
  public Frame frame(long position) {
    Frame frame = header(position);
    if (frame == null) {
      throw ring.damage(position, "a frame's header fails its checksum");
    }
    return frame;
  }

  /**
   * Opens the ring's files and follows the frames from {@code from}, where {@code version} was the
   * last commit, for as long as they are whole.
   *
   * @param overwritable whether the writer was allowed to overwrite these frames, so that a bad one
   *     proves nothing
   */
  public Scan scan(long from, long version, boolean overwritable) {
    long position = from;
    long last = version;
    try {
      for (Frame frame = wholeFrame(position);
          frame != null && frame.version() == last + 1;
          frame = wholeFrame(position)) {
        position = frame.end();
        last = frame.version();
      }
    } catch (DamageException e) {
      return new Scan(position, last, Optional.of(e));
    }
    boolean damaged = !overwritable && wasDurable(position, from + ring.capacity());
    String what = "commit " + (last + 1) + " was durable but fails its checksum";
    return new Scan(
        position, last, damaged ? Optional.of(ring.damage(position, what)) : Optional.empty());
  }

  @Override
  public void close() {
    spare.close();
  }

  private @Nullable Frame wholeFrame(long position) {
    ring.openUpTo(position + Frame.HEADER_BYTES);
    Frame frame = header(position);
    if (frame == null || frame.size() > ring.capacity()) {
      return null;
    }
    ring.openUpTo(frame.end());
    CRC32C checksum = new CRC32C();
    long end = frame.body() + frame.bodyBytes();
    for (long at = position; at < end; at += PIECE) {
      int bytes = (int) Math.min(PIECE, end - at);
      ring.read(at, spare.address(), bytes);
      checksum.update(Memory.buffer(spare.address(), bytes));
    }
    int stored = Memory.getInt(ring.address(end, Frame.TRAILER_BYTES, spare.address()));
    return stored == (int) checksum.getValue() ? frame : null;
  }

  /** Looks for a later group that was written when {@code position} was already durable. */
  private boolean wasDurable(long position, long limit) {
    long end = opens(limit) ? limit : ring.bytes();
    for (long at = Memory.align(position + 1, Medium.XPLINE); at < end; at += PIECE) {
      int bytes = (int) Math.min(PIECE, Memory.align(end - at, Medium.XPLINE));
      ring.read(at, spare.address(), bytes);
      if (namesDurable(at, bytes, position)) {
        return true;
      }
    }
    return false;
  }

  /** Searches the copy in {@code spare} of the bytes from {@code start} on. */
  private boolean namesDurable(long start, int bytes, long position) {
    for (int done = 0; done < bytes; done += Medium.XPLINE) {
      Frame later = Frame.readHeader(spare.address() + done, ring.id(), start + done);
      if (later != null && later.durable() > position) {
        return true;
      }
    }
    return false;
  }

  private boolean opens(long end) {
    try {
      ring.openUpTo(end);
      return true;
    } catch (DamageException e) {
      return false; // The log never grew this far.
    }
  }

  private @Nullable Frame header(long position) {
    return Frame.readHeader(
        ring.address(position, Frame.HEADER_BYTES, spare.address()), ring.id(), position);
  }
}
