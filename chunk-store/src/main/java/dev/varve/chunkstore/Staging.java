package dev.varve.chunkstore;

import dev.varve.platform.Block;
import dev.varve.platform.DiskFile;
import dev.varve.platform.IntArray;
import dev.varve.platform.Memory;
import dev.varve.platform.Records;
import dev.varve.platform.Resources;
import dev.varve.platform.Scratch;
import java.nio.file.Path;
import java.util.Objects;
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
  private final RunFiles files;
  private @Nullable Block content;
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
    this.files = files;
    long bytes = bytes(records);
    file = bytes > allowance ? files.disk().create(overflow) : null;
    if (file == null) {
      content = resources.add(Block.allocate(bytes), Block::close);
    } else {
      resources.add(overflow, files.disk()::delete);
      resources.add(file, DiskFile::close);
    }
    index = resources.add(new IntArray(3L * entries), IntArray::close).address();
  }

  /**
   * Starts a series of lists, with up to {@code records} neighbours after the first {@code before}.
   */
  Series series(long before, long records, Scratch scratch) {
    long start = bytes(before);
    return new Series(
        start, content != null ? content.address() + start : scratch.reserve(bytes(records)));
  }

  /** Ends the writing. */
  void seal() {
    if (file != null) {
      content = resources.add(file.map(), Block::close);
      files.disk().delete(file.path());
    }
  }

  /** Drops the empty lists, and returns the vertices of the others. */
  IntArray dropEmpty(IntArray vertices) {
    IntArray kept = resources.add(new IntArray(entries), IntArray::close);
    int count = 0;
    for (int entry = 0; entry < entries; entry++) {
      if (degree(entry) > 0) {
        IndexEntry.stage(entry(count), degree(entry), IndexEntry.staged(entry(entry)));
        kept.set(count++, vertices.get(entry));
      }
    }
    Memory.zero(entry(count), (long) (entries - count) * IndexEntry.BYTES);
    entries = count;
    return kept;
  }

  boolean weighted() {
    return weighted;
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

  /** Returns the address of a list, until its entry is given its final form. */
  long neighbors(int entry) {
    return Objects.requireNonNull(content).address() + IndexEntry.staged(entry(entry));
  }

  long weights(int entry) {
    return neighbors(entry) + (long) degree(entry) * Integer.BYTES;
  }

  /** Tells whether the lists outgrew their allowance. */
  boolean inFile() {
    return file != null;
  }

  void evict() {
    if (file != null && content != null) {
      content.evict();
    }
  }

  @Override
  public void close() {
    resources.close();
  }

  private long bytes(long records) {
    return records * Records.width(weighted) * Integer.BYTES;
  }

  /** Lists that one thread stages one after the other. */
  final class Series {
    private final long start;
    private final long address;
    private long length;

    private Series(long start, long address) {
      this.start = start;
      this.address = address;
    }

    void add(int entry, Records list) {
      int degree = list.size();
      long at = address + length;
      if (weighted) {
        for (int i = 0; i < degree; i++) {
          Memory.putInt(at + (long) i * Integer.BYTES, list.neighbor(i));
          Memory.putDouble(
              at + (long) degree * Integer.BYTES + (long) i * Double.BYTES, list.weight(i));
        }
      } else {
        Memory.write(list.words(), 0, at, degree);
      }
      IndexEntry.stage(entry(entry), degree, start + length);
      length += bytes(degree);
    }

    void end() {
      if (file != null) {
        file.write(start, address, length);
      }
    }
  }
}
