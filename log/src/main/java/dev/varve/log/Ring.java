package dev.varve.log;

import dev.varve.core.DamageException;
import dev.varve.platform.Medium;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.file.FileNames;
import dev.varve.platform.media.Region;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Scratch;
import java.nio.file.Path;

/** The bytes of one log, by position. The only class that knows of wrapping around. */
public final class Ring implements AutoCloseable {
  private final Region region;

  /** Describes a ring, of which nothing is open yet. */
  public Ring(Medium medium, Path directory, long id, long capacity) {
    region =
        new Region(
            medium, FileNames.of(directory, "log", id, ""), FileHeader.Kind.LOG, id, capacity);
  }

  public long id() {
    return region.id();
  }

  public long capacity() {
    return region.capacity();
  }

  /** Returns the size of the ring's extents. */
  public long bytes() {
    return region.size();
  }

  /** Copies a range out. */
  public void read(long position, long target, long bytes) {
    long first = beforeWrap(position, bytes);
    region.read(offset(position), target, first);
    region.read(0, target + first, bytes - first);
  }

  /** Copies longs out, by way of {@code spare} if they are not in one piece. */
  public void read(long position, long[] target, int index, int count, Scratch spare) {
    long bytes = (long) count * Long.BYTES;
    Memory.read(address(position, bytes, spare.reserve(bytes)), target, index, count);
  }

  /**
   * Returns the address of a range: in place if it is in one piece, else of a copy in {@code
   * spare}.
   */
  public long address(long position, long bytes, long spare) {
    if (bytes <= region.contiguous(offset(position))) {
      return region.address(offset(position));
    }
    read(position, spare, bytes);
    return spare;
  }

  /** Lets go of the pages that reading has mapped. */
  public void evict() {
    region.evict();
  }

  @Override
  public void close() {
    region.close();
  }

  int writeUnit() {
    return region.medium().writeUnit();
  }

  void reserve(long end) {
    region.reserve(Math.min(end, capacity()));
  }

  void openUpTo(long end) {
    region.openUpTo(Math.min(end, capacity()));
  }

  void write(long position, long source, long bytes) {
    long first = beforeWrap(position, bytes);
    region.write(offset(position), source, first);
    region.write(0, source + first, bytes - first);
  }

  /** Makes a range durable that the calling thread wrote. */
  void persist(long position, long bytes) {
    long first = beforeWrap(position, bytes);
    region.drain();
    region.sync(offset(position), offset(position) + first);
    region.sync(0, bytes - first);
  }

  /** Returns a report of damage that names the file and the place in it. */
  public DamageException damage(long position, String what) {
    return region.damage(offset(position), what);
  }

  private long offset(long position) {
    return position % capacity();
  }

  private long beforeWrap(long position, long bytes) {
    return Math.min(bytes, capacity() - offset(position));
  }
}
