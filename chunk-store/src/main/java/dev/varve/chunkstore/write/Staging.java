package dev.varve.chunkstore.write;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.RunFiles;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import java.nio.file.Path;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Finished lists that wait for their place in a run, because placing needs all their lengths first.
 * They are in memory if that is allowed, and else in a file. Each is its neighbours, then its
 * weights.
 */
final class Staging implements AutoCloseable {
  private final boolean weighted;
  private final Resources resources = new Resources();
  private final long index;
  private final @Nullable DiskFile file;
  private final long memory;
  private final LongAdder staged = new LongAdder();
  private int entries;

  /**
   * Makes room for {@code entries} lists with at most {@code records} neighbours in all.
   *
   * @param overflow the file to use if they take more than {@code allowance} bytes
   */
  Staging(
      int entries, long records, boolean weighted, long allowance, RunFiles files, Path overflow) {
    this.entries = entries;
    this.weighted = weighted;

    long bytes = bytes(records);
    file = bytes > allowance ? files.disk().create(overflow) : null;
    if (file == null) {
      memory = resources.add(Block.allocate(bytes), Block::close).address();
    } else {
      memory = 0;
      resources.add(overflow, files.disk()::delete);
      resources.add(file, DiskFile::close);
    }
    index = resources.add(new IntArray(3L * entries), IntArray::close).address();
  }

  /**
   * Starts a series of lists, with up to {@code records} neighbours after the first {@code before}.
   */
  Series series(long before, long records, Scratch scratch) {
    return new Series(bytes(before), bytes(records), scratch);
  }

  /** Drops the empty lists, and returns the vertices of the others. */
  IntArray dropEmpty(IntArray vertices) {
    IntArray kept = resources.add(new IntArray(entries), IntArray::close);
    int count = 0;
    for (int entry = records() == 0 ? entries : 0; entry < entries; entry++) {
      if (degree(entry) > 0) {
        IndexEntry.stage(entry(count), degree(entry), IndexEntry.staged(entry(entry)));
        kept.set(count++, vertices.get(entry));
      }
    }
    // The index is written in whole pages.
    Memory.zero(entry(count), Math.min(Memory.PAGE, (long) (entries - count) * IndexEntry.BYTES));
    entries = count;
    return kept;
  }

  boolean weighted() {
    return weighted;
  }

  /** Returns the neighbours in all series that have ended. */
  long records() {
    return staged.sum() / bytes(1);
  }

  int entries() {
    return entries;
  }

  /** Returns the address of an {@link IndexEntry}. They become the run's index. */
  long entry(int entry) {
    return IndexEntry.at(index, entry);
  }

  int degree(int entry) {
    return IndexEntry.degree(entry(entry));
  }

  /** Returns the address of the lists, or 0 if they are in a file. */
  long memory() {
    return memory;
  }

  @Nullable DiskFile file() {
    return file;
  }

  long bytes(long records) {
    return records * Records.width(weighted) * Integer.BYTES;
  }

  @Override
  public void close() {
    resources.close();
  }

  /** Lists that one thread stages one after the other. */
  final class Series {
    private final long start;
    private final long room;
    private final Scratch scratch;
    private long length;

    private Series(long start, long room, Scratch scratch) {
      this.start = start;
      this.room = room;
      this.scratch = scratch;
    }

    void add(int entry, Records list) {
      int degree = list.size();
      long at = address() + length;
      if (list.weighted()) {
        for (long i = 0; i < degree; i++) {
          Memory.putInt(at + i * Integer.BYTES, list.neighbor((int) i));
          Memory.putDouble(
              at + (long) degree * Integer.BYTES + i * Double.BYTES, list.weight((int) i));
        }
      } else {
        list.copyTo(at);
      }
      IndexEntry.stage(entry(entry), degree, start + length);
      length += bytes(degree);
    }

    void end() {
      staged.add(length);
      if (file != null && length > 0) {
        file.write(start, address(), length);
      }
    }

    private long address() {
      return file == null ? memory + start : scratch.reserve(room);
    }
  }
}
