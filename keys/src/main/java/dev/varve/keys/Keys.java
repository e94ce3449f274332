package dev.varve.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Key;
import dev.varve.platform.Disk;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileNames;
import dev.varve.platform.memory.Slab;
import dev.varve.platform.memory.Swap;
import dev.varve.platform.threads.Node;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one epoch of a store. They change in commit order, on one thread at a time, through a
 * {@link Translation} or by {@link #replay}; everything else may run beside that.
 */
public final class Keys implements AutoCloseable {
  private static final List<String> SUFFIXES =
      List.of(".entries", ".text", ".retired", ".successions");

  /** The most text that the keys can have. */
  public static final long MAX_TEXT_BYTES = Names.MAX_TEXT_BYTES;

  /** Takes bytes from native memory. */
  @FunctionalInterface
  public interface Sink {
    void accept(long address, int bytes);
  }

  final Names names;
  final KeyTable table;
  final Retirements retirements;

  private final Disk disk;
  private final Path directory;
  private final KeyState opened;
  private final Slab slab;
  private final List<KeyStream> streams = new ArrayList<>();
  private final @Nullable KeyIndex index;
  private final RefCount users;
  private volatile boolean hashed;
  private boolean swappedOut;

  /** The text of the first {@link #retiredCounted} retired ids. */
  private long retiredText;

  private int retiredCounted;

  /** Opens the keys as {@code state} describes them. This writes nothing. */
  public Keys(Disk disk, Path directory, KeyState state) {
    this(disk, directory, state, 0);
  }

  /**
   * Opens the keys, which may spend {@code allowance} bytes more than they need on faster lookups.
   */
  public Keys(Disk disk, Path directory, KeyState state, long allowance) {
    this.disk = disk;
    this.directory = directory;
    opened = state;
    try (Resources parts = new Resources()) {
      slab = parts.add(new Slab(Node.ANY), Slab::close);
      for (int i = 0; i < KeyState.STREAMS; i++) {
        Path path = path(directory, state.fileId(), i);
        KeyStream stream =
            new KeyStream(
                disk, path, state.fileId() + i, state.mark().length(i), state.tails().get(i), slab);
        streams.add(parts.add(stream, KeyStream::close));
      }
      names = new Names(streams.get(KeyState.ENTRIES), streams.get(KeyState.TEXT), state.seed());
      retirements =
          new Retirements(streams.get(KeyState.RETIRED), streams.get(KeyState.SUCCESSIONS), slab);
      table =
          parts.add(
              new KeyTable(names, allowance, allowance == 0 ? state.indexed() : 0),
              KeyTable::close);
      index =
          state.indexId() == 0
              ? null
              : parts.add(
                  new KeyIndex(disk, directory, state.indexId(), state.indexed()), KeyIndex::close);
      users = new RefCount(parts.transfer()::close);
    }
  }

  public int epoch() {
    return opened.epoch();
  }

  /** Counts the users, of which the opener is the first. */
  public RefCount users() {
    return users;
  }

  /** Returns the state of these keys in an empty store, or as they were opened. */
  public KeyState opened() {
    return opened;
  }

  /**
   * Returns the text of the ids that are retired at a mark, which is no earlier than the last that
   * was asked for.
   */
  public synchronized long retiredTextBytes(KeyMark mark) {
    for (; mark.textBytes() > 0 && retiredCounted < mark.retired(); retiredCounted++) {
      retiredText += names.textBytesOf(retirements.retired(retiredCounted));
    }
    return retiredText;
  }

  /** Returns the newest mark. Beside the thread that changes the keys it is only an estimate. */
  public KeyMark mark() {
    int retired = retirements.count();
    return new KeyMark(names.count(), names.text().length(), retired, retirements.successions());
  }

  /** Returns the keys as they were at {@code mark}. */
  public KeyView at(KeyMark mark) {
    return new KeyView(this, mark, null);
  }

  /** Passes on what the streams gained between two marks, for the frame that first uses it. */
  public void encode(KeyMark from, KeyMark to, Sink sink) {
    for (int i = 0; i < KeyState.STREAMS; i++) {
      streams.get(i).read(from.length(i), to.length(i), sink);
    }
  }

  /** Takes back what {@link #encode} gave for the step to {@code to}. It precedes all lookups. */
  public void replay(KeyMark to, long address) {
    if (hashed) {
      throw new IllegalStateException("keys were looked up before the replay ended");
    }
    long at = address;
    for (int i = 0; i < KeyState.STREAMS; i++) {
      long bytes = to.length(i) - streams.get(i).length();
      streams.get(i).append(at, bytes);
      at += bytes;
    }
    retirements.catchUp();
  }

  /** Makes the keys up to {@code mark} durable but for their tails, which go into the manifest. */
  public synchronized List<ByteBuffer> persist(KeyMark mark) {
    List<ByteBuffer> tails = new ArrayList<>();
    for (int i = 0; i < KeyState.STREAMS; i++) {
      tails.add(streams.get(i).persist(mark.length(i)));
    }
    return List.copyOf(tails);
  }

  /**
   * Makes all of the keys durable in their files, and returns {@code state} without its tails.
   * Nothing may be changing them.
   */
  public synchronized KeyState seal(KeyState state) {
    streams.forEach(KeyStream::seal);
    return state.advancedTo(mark(), KeyState.NO_TAILS);
  }

  /**
   * Moves the text to its file if more than {@code most} bytes are in memory. Only for the thread
   * that changes the keys.
   */
  public void limitTextInMemory(long most) {
    if (names.text().heldBytes() > most) {
      synchronized (this) {
        names.text().release();
      }
    }
  }

  /** Writes a durable index of the keys at {@code mark}, for later openings to use. */
  public void writeIndex(long indexId, KeyMark mark) {
    KeyIndex.write(disk, directory, indexId, names, mark.ids(), retirements.replaced(mark));
  }

  /** Removes an index that the manifest no longer names. */
  public void deleteIndex(long indexId) {
    disk.delete(KeyIndex.path(directory, indexId));
  }

  /**
   * Copies the keys up to a mark that they had at opening into another directory, and returns their
   * state there.
   */
  public KeyState copyTo(Path target, long fileId, KeyMark mark) {
    List<ByteBuffer> tails = new ArrayList<>();
    for (int i = 0; i < KeyState.STREAMS; i++) {
      tails.add(streams.get(i).copyTo(disk, path(target, fileId, i), fileId + i, mark.length(i)));
    }
    KeyState copy = opened.withFile(fileId).advancedTo(mark, List.copyOf(tails));
    if (index == null || opened.indexed() > mark.ids()) {
      return copy.withIndex(0, 0);
    }
    index.file().copyTo(disk, KeyIndex.path(target, opened.indexId()));
    return copy;
  }

  /** Checks every stored page. */
  public void verify() {
    streams.forEach(KeyStream::verify);
    if (index != null) {
      index.file().load(0, index.file().length());
    }
  }

  /** Lets go of the keys, which are freed when all their {@link #users} have. */
  @Override
  public void close() {
    users.release();
  }

  /** Moves keys that no longer change out of memory. */
  void swapOut(Supplier<Path> files) {
    synchronized (table) {
      if (!swappedOut) {
        try (Swap swap = new Swap(disk, files.get())) {
          slab.swapOut(swap);
          table.swapOut(swap);
        }
        names.text().evict();
        swappedOut = true;
      }
    }
  }

  /** Hashes the keys that have no index yet. Readers that never look a key up never pay for it. */
  void ensureHashed() {
    if (!hashed) {
      synchronized (table) {
        if (!hashed) {
          for (int id = opened.indexed(); id < names.count(); id++) {
            table.put(id);
          }
          hashed = true;
        }
      }
    }
  }

  /** Returns the newest id of a key, retired or not, or -1. */
  int newest(Key key) {
    ensureHashed();
    table.enter();
    try {
      return switch (key) {
        case Key.Int(long integer) -> newest(integer);
        case Key.Text(String text) -> {
          byte[] utf8 = text.getBytes(UTF_8);
          yield newest(utf8, 0, utf8.length);
        }
      };
    } finally {
      table.leave();
    }
  }

  int newest(long integer) {
    int id = table.get(integer);
    return id >= 0 || index == null
        ? id
        : index.find(
            KeyHash.of(names.seed(), integer), found -> names.is(names.entry(found), integer));
  }

  int newest(byte[] utf8, int from, int length) {
    int id = table.get(utf8, from, length);
    return id >= 0 || index == null
        ? id
        : index.find(
            KeyHash.of(names.seed(), utf8, from, length),
            found -> names.is(names.entry(found), utf8, from, length));
  }

  /** Tells whether an id came from the index, so that the table may not have it yet. */
  boolean isIndexed(int id) {
    return id < opened.indexed();
  }

  private static Path path(Path directory, long fileId, int stream) {
    return FileNames.of(directory, "keys", fileId, SUFFIXES.get(stream));
  }
}
