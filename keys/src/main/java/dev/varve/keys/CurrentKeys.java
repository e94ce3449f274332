package dev.varve.keys;

import dev.varve.platform.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The keys of an open store. Those of the newest epoch take the commits, and those of an earlier
 * one stay open for as long as anything reads them.
 */
public final class CurrentKeys implements AutoCloseable {
  private final Disk disk;
  private final Path directory;
  private final long allowance;
  private final List<Keys> earlier = new ArrayList<>();
  private volatile Keys current;

  /**
   * Opens the keys, which may spend {@code allowance} bytes more than they need on faster lookups.
   */
  public CurrentKeys(Disk disk, Path directory, KeyState state, long allowance) {
    this.disk = disk;
    this.directory = directory;
    this.allowance = allowance;
    current = new Keys(disk, directory, state, allowance);
  }

  /** Returns the newest keys, to a caller whose lock keeps them from being replaced. */
  public Keys peek() {
    return current;
  }

  /** Returns the newest keys, for the caller to close. */
  public Keys pin() {
    Keys keys = current;
    return keys.users().tryRetain() ? keys : pinUnchanging();
  }

  /** Returns the keys of a stored epoch, for the caller to close. */
  public synchronized Keys open(KeyState state) {
    if (current.epoch() == state.epoch()) {
      return pinUnchanging();
    }
    earlier.removeIf(keys -> !keys.users().isAlive());
    for (Keys keys : earlier) {
      if (keys.epoch() == state.epoch() && keys.users().tryRetain()) {
        return keys;
      }
    }
    earlier.add(new Keys(disk, directory, state));
    return earlier.getLast();
  }

  /** Returns empty keys of the next epoch, for the caller to close. */
  public Keys next(long fileId, long seed) {
    return new Keys(disk, directory, KeyState.empty(current.epoch() + 1, fileId, seed), allowance);
  }

  public synchronized void replace(Keys next) {
    Keys old = current;
    next.users().retain();
    current = next;
    earlier.add(old);
    old.close();
  }

  /** Moves the earlier keys that are still being read out of memory, each to a temporary file. */
  public void swapOutEarlier(Supplier<Path> files) {
    List<Keys> open;
    synchronized (this) {
      earlier.removeIf(keys -> !keys.users().isAlive());
      open = List.copyOf(earlier);
    }
    for (Keys keys : open) {
      if (keys.users().tryRetain()) {
        try (keys) {
          keys.swapOut(files);
        }
      }
    }
  }

  @Override
  public void close() {
    current.close();
  }

  private synchronized Keys pinUnchanging() {
    current.users().retain();
    return current;
  }
}
