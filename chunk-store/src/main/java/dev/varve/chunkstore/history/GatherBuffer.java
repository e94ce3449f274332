package dev.varve.chunkstore.history;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Workers;

/**
 * Memory in which the records of some vertices come together, each vertex's in a place of its own.
 * Threads may append at once, but not for the same vertex.
 */
public final class GatherBuffer implements RecordSink, AutoCloseable {
  /** The most that the 32-bit count of words below reaches. */
  public static final long MAX_BYTES = (Integer.MAX_VALUE - 1L) * Integer.BYTES;

  /** For each id, the number of its next word plus one; 0 if it has no place. */
  private final IdTable ends;

  private final Workers workers;
  private final boolean tight;
  private long address;

  /** Takes over {@code ends}, which is all zeros. */
  public GatherBuffer(IdTable ends, Workers workers, boolean tight) {
    this.ends = ends;
    this.workers = workers;
    this.tight = tight;
  }

  @Override
  public boolean isTight() {
    return tight;
  }

  @Override
  public boolean wants(int id) {
    return ends.get(id) != 0;
  }

  @Override
  public void append(int id, long source, int words) {
    int end = ends.get(id);
    if (end != 0) {
      ends.set(id, end + words);
      if (words == 1) {
        Memory.putInt(at(end - 1), Memory.getInt(source));
      } else {
        Memory.copy(source, at(end - 1), (long) words * Integer.BYTES);
      }
    }
  }

  @Override
  public void append(int id, Records records) {
    int end = ends.get(id);
    if (end != 0) {
      ends.set(id, end + records.length());
      records.copyTo(at(end - 1));
    }
  }

  @Override
  public void append(int id, int word, boolean weighted, double weight) {
    int end = ends.get(id);
    if (end != 0) {
      ends.set(id, end + Records.width(weighted));
      Memory.putInt(at(end - 1), word);
      if (weighted) {
        Memory.putDouble(at(end), weight);
      }
    }
  }

  @Override
  public void close() {
    ends.close();
  }

  @Override
  public Workers workers() {
    return workers;
  }

  /** Moves to other memory. No vertex may have a place. */
  public void moveTo(long address) {
    this.address = address;
  }

  /** Gives a vertex the place from word number {@code first} on. */
  public void admit(int id, int first) {
    ends.set(id, first + 1);
  }

  /** Appends what has come together in that place, and ends it. */
  public void take(int id, int first, Records into) {
    into.append(at(first), ends.get(id) - 1 - first);
    ends.set(id, 0);
  }

  private long at(int word) {
    return address + (long) word * Integer.BYTES;
  }
}
