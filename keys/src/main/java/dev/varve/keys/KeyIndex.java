package dev.varve.keys;

import dev.varve.platform.Disk;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.file.FileNames;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * An immutable hash table on disk from key to newest id, so that opening a store does not hash all
 * its keys again. It probes linearly. A slot has 32 bits: the id plus one below, and as much of the
 * hash as there is room for above.
 */
final class KeyIndex implements AutoCloseable {
  /** Hashing reads all text, of which that of this many keys stays in the resident set. */
  private static final int IDS_PER_EVICTION = 1 << 15;

  private final CheckedFile file;
  private final long slots;
  private final int idMask;

  KeyIndex(Disk disk, Path directory, long indexId, int ids) {
    file = CheckedFile.open(disk, path(directory, indexId), FileHeader.Kind.KEY_INDEX, indexId);
    slots = slots(ids);
    idMask = idMask(ids);
  }

  static Path path(Path directory, long indexId) {
    return FileNames.of(directory, "keys", indexId, ".index");
  }

  /**
   * Writes a durable index of the first {@code ids} ids, but for those that are {@code replaced}.
   */
  static void write(
      Disk disk, Path directory, long indexId, Names names, int ids, BitSet replaced) {
    long slots = slots(ids);
    try (IntArray table = new IntArray(slots);
        CheckedFileWriter out =
            new CheckedFileWriter(
                disk, path(directory, indexId), FileHeader.Kind.KEY_INDEX, indexId, true)) {
      for (int id = replaced.nextClearBit(0); id < ids; id = replaced.nextClearBit(id + 1)) {
        if (id % IDS_PER_EVICTION == 0) {
          names.text().evict();
        }
        long hash = names.hash(id);
        long position = Math.unsignedMultiplyHigh(hash, slots);
        while (table.get(position) != 0) {
          position = position + 1 == slots ? 0 : position + 1;
        }
        table.set(position, ((int) hash & ~idMask(ids)) | (id + 1));
      }
      out.append(table.address(), table.bytes());
      out.finish();
    }
    disk.syncDirectory(directory);
  }

  /** Returns the id with this hash that {@code isKey} confirms, or -1. */
  int find(long hash, IntPredicate isKey) {
    long position = Math.unsignedMultiplyHigh(hash, slots);
    for (int slot;
        (slot = Memory.getInt(file.address(position * Integer.BYTES, Integer.BYTES))) != 0; ) {
      if (((slot ^ (int) hash) & ~idMask) == 0 && isKey.test((slot & idMask) - 1)) {
        return (slot & idMask) - 1;
      }
      position = position + 1 == slots ? 0 : position + 1;
    }
    return -1;
  }

  CheckedFile file() {
    return file;
  }

  @Override
  public void close() {
    file.close();
  }

  private static long slots(int ids) {
    return ids * 4L / 3 + 1;
  }

  private static int idMask(int ids) {
    return -1 >>> Integer.numberOfLeadingZeros(ids | 1);
  }
}
