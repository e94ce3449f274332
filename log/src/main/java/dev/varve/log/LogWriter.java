package dev.varve.log;

import dev.varve.platform.Resources;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.StampedLock;
import java.util.zip.CRC32C;

/**
 * Appends groups of frames to a new ring. A group starts at a fresh write unit and becomes durable
 * under one fence or sync; no pointer is rewritten. One thread writes at a time.
 */
public final class LogWriter implements AutoCloseable {
  private static final int STAGING_BYTES = 256 << 10;

  /** Held for reading by those who read the ring beside the writer and the applier. */
  private final StampedLock restarting = new StampedLock();

  private volatile Ring ring;
  private final Block staging;
  private final ByteBuffer checksummed;
  private final CRC32C checksum = new CRC32C();
  private volatile long durable;
  private volatile long released;
  private volatile long version;
  private volatile long bytesWritten;
  private long stagedVersion;

  /** The position of the first staged byte. */
  private long written;

  private int staged;

  /** Where in the staging the bytes start that the frame's checksum still lacks, or -1. */
  private int unsummed = -1;

  private long frameEnd;

  /** Takes a ring over and starts the log, which from now on can be scanned. */
  public LogWriter(Ring ring) {
    this.ring = started(ring);
    // The room past the end takes a header that starts just before it.
    staging = Block.allocate(Math.min(STAGING_BYTES, ring.capacity()) + Frame.HEADER_BYTES);
    checksummed = Memory.buffer(staging.address(), (int) staging.size());
  }

  public Ring ring() {
    return ring;
  }

  /** Returns the largest body of a frame: a quarter of the ring. */
  public long maxBodyBytes() {
    return maxBodyBytes(ring.capacity());
  }

  /** Returns the same for a ring of that capacity. */
  public static long maxBodyBytes(long capacity) {
    return capacity / 4;
  }

  /** Returns the position after the last durable frame. */
  public long durable() {
    return durable;
  }

  /** Returns the version of that frame, or 0 if none was written. */
  public long version() {
    return version;
  }

  public long bytesWritten() {
    return bytesWritten;
  }

  /** Runs {@code reader} while the log does not restart. */
  public void reading(Runnable reader) {
    long stamp = restarting.readLock();
    try {
      reader.run();
    } finally {
      restarting.unlockRead(stamp);
    }
  }

  /**
   * Takes over a new ring of the same capacity and goes on at its start. No frame may be needed any
   * more.
   *
   * @param record makes the change durable. If it throws, the log stays as it is
   */
  public void restart(Ring next, Runnable record) {
    started(next);
    try (Resources onFailure = new Resources()) {
      onFailure.add(next, Ring::close);
      record.run();
      onFailure.keep();
    }
    long stamp = restarting.writeLock();
    try (Ring _ = ring) {
      ring = next;
      durable = 0;
      released = 0;
      written = 0;
    } finally {
      restarting.unlockWrite(stamp);
    }
  }

  /** Returns the position below which frames may be overwritten. */
  public long released() {
    return released;
  }

  /** Allows the frames below {@code position} to be overwritten. */
  public void release(long position) {
    released = Math.max(released, position);
  }

  /** Tells whether the next group may have frames of {@code bytes} in all. */
  public boolean hasRoom(long bytes) {
    return groupEnd(bytes) <= released + ring.capacity();
  }

  /**
   * Claims the medium's space for such a group, so that writing it cannot run out. That includes
   * the header after it: a scan then never comes to an extent that rightly does not exist.
   */
  public void reserve(long bytes) {
    ring.reserve(groupEnd(bytes) + Frame.HEADER_BYTES);
  }

  /** Starts a frame, whose body follows in calls of {@code put}. */
  public void begin(long version, int bodyBytes, boolean endsGroup) {
    long position = written + staged;
    frameEnd = position + Frame.sizeFor(bodyBytes);
    frameEnd = endsGroup ? Memory.align(frameEnd, ring.writeUnit()) : frameEnd;
    stagedVersion = version;
    checksum.reset();
    unsummed = staged;
    new Frame(position, version, bodyBytes, durable, frameEnd - position)
        .writeHeader(staging.address() + staged, ring.id());
    advance(Frame.HEADER_BYTES);
  }

  public void put(long source, int bytes) {
    for (int done = 0, piece; done < bytes; done += piece) {
      piece = Math.min(bytes - done, room());
      Memory.copy(source + done, staging.address() + staged, piece);
      advance(piece);
    }
  }

  public void put(byte[] source) {
    int count = source.length;
    for (int done = 0, piece; done < count; done += piece) {
      piece = Math.min(count - done, room());
      Memory.write(source, done, staging.address() + staged, piece);
      advance(piece);
    }
  }

  public void put(int[] source, int count) {
    for (int done = 0, piece; done < count; done += piece) {
      piece = Math.min(count - done, Math.ceilDiv(room(), Integer.BYTES));
      Memory.write(source, done, staging.address() + staged, piece);
      advance(piece * Integer.BYTES);
    }
  }

  public void put(long[] source, int count) {
    for (int done = 0, piece; done < count; done += piece) {
      piece = Math.min(count - done, Math.ceilDiv(room(), Long.BYTES));
      Memory.write(source, done, staging.address() + staged, piece);
      advance(piece * Long.BYTES);
    }
  }

  /** Ends the frame. */
  public void end() {
    sum();
    unsummed = -1;
    Memory.putInt(staging.address() + staged, (int) checksum.getValue());
    advance(Frame.TRAILER_BYTES);
    while (written + staged < frameEnd) {
      int piece = (int) Math.min(frameEnd - written - staged, room());
      Memory.zero(staging.address() + staged, piece);
      advance(piece);
    }
  }

  /** Makes the group durable. After a failure here the log must not be written again. */
  public void commit() {
    ring.write(written, staging.address(), staged);
    written += staged;
    staged = 0;
    ring.persist(durable, written - durable);
    bytesWritten = bytesWritten + written - durable;
    durable = written;
    version = stagedVersion;
  }

  @Override
  public void close() {
    staging.close();
    ring.close();
  }

  private static Ring started(Ring ring) {
    try (Resources onFailure = new Resources()) {
      onFailure.add(ring, Ring::close).reserve(Frame.HEADER_BYTES);
      onFailure.keep();
      return ring;
    }
  }

  private long groupEnd(long bytes) {
    return Memory.align(durable + bytes, ring.writeUnit());
  }

  private int room() {
    return (int) staging.size() - Frame.HEADER_BYTES - staged;
  }

  private void advance(int bytes) {
    staged += bytes;
    if (room() <= 0) {
      sum();
      int beyond = -room();
      int whole = staged - beyond;
      ring.write(written, staging.address(), whole);
      Memory.copy(staging.address() + whole, staging.address(), beyond);
      written += whole;
      staged = beyond;
      unsummed = unsummed < 0 ? -1 : beyond;
    }
  }

  private void sum() {
    if (unsummed >= 0) {
      checksum.update(checksummed.limit(staged).position(unsummed));
    }
  }
}
