package dev.varve.adjacency;

import dev.varve.platform.Machine;
import dev.varve.platform.Medium;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationState;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The two sets of arenas of a writer. One takes the writes, while the generation in the other is
 * frozen, compacted and retired. Its arenas come back when its last reader has gone, or else when
 * it is {@link #evacuate evacuated}.
 *
 * <p>Arenas that an earlier opening left are deleted instead: a reader in another process may have
 * mapped them, and keeps their bytes that way.
 */
public final class ArenaPool implements AutoCloseable {

  private static final int SETS = 2;

  private final HotGraph hot;
  private final Medium medium;
  private final Machine machine;
  private final long capacity;
  private final LongConsumer deleteFiles;
  private final LongSet inherited = new LongOpenHashSet();
  private int taken;
  private @Nullable Arenas vacant;

  /** A generation that the manifest no longer names, and that still has its arenas. */
  private @Nullable Generation retired;

  private boolean closed;

  /** {@code deleteFiles} deletes the files with an id. */
  public ArenaPool(
      HotGraph hot, Medium medium, Machine machine, long capacity, LongConsumer deleteFiles) {
    this.hot = hot;
    this.medium = medium;
    this.machine = machine;
    this.capacity = capacity;
    this.deleteFiles = deleteFiles;
  }

  /** Returns an empty generation on the arenas of a stored one, for a loader to fill. */
  public synchronized Generation inherit(GenerationState state) {
    inherited.add(state.fileId());
    return generation(state.id(), new Arenas(medium, hot.layout, state.fileId(), state.capacity()));
  }

  /** Returns a new generation, unless both sets of arenas are taken. */
  public synchronized Optional<Generation> newGeneration() {
    if (taken == SETS) {
      return Optional.empty();
    }
    Arenas arenas =
        vacant != null ? vacant : new Arenas(medium, hot.layout, machine.newId(), capacity);
    vacant = null;
    return Optional.of(generation(machine.newId(), arenas));
  }

  public synchronized boolean hasVacancy() {
    return taken < SETS;
  }

  /**
   * Tells whether it is time to free the other set for the active generation's successor. Until
   * that is half full, a snapshot may still take the frozen one in, and readers may still leave.
   */
  public boolean isVacancyDue() {
    return !hasVacancy() && hot.active().isHalfFull();
  }

  /** Takes the generations up to {@code version} out of the hot graph, now that runs have them. */
  public void retireUpTo(long version) {
    for (Generation generation : hot.removeUpTo(version)) {
      long files = generation.arenas().fileId();
      boolean own;
      synchronized (this) {
        retired = generation;
        own = !inherited.contains(files);
      }
      generation.release();
      if (!own) {
        deleteFiles.accept(files);
      }
    }
  }

  /**
   * Moves a retired generation that is still pinned to a temporary file, where all its readers go
   * on, and tells whether there was one. One thread may do so at a time.
   */
  public boolean evacuate(Supplier<Path> file) {
    Generation pinned;
    synchronized (this) {
      pinned = retired;
    }
    if (pinned == null || !pinned.tryRetain()) {
      return false;
    }
    try {
      pinned.moveTo(machine.disk(), file.get());
    } finally {
      pinned.release();
    }
    return true;
  }

  /** Deletes the arenas that wait for the next generation. */
  synchronized void deleteVacant() {
    if (vacant != null) {
      vacant.delete();
      vacant.close();
      vacant = null;
    }
  }

  /** Deletes the arenas that the manifest does not name. Their readers can go on. */
  public synchronized void deleteUnused() {
    if (retired != null) {
      retired.arenas().delete();
    }
    deleteVacant();
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (vacant != null) {
      vacant.close();
    }
  }

  private Generation generation(long id, Arenas arenas) {
    taken++;
    return new Generation(id, arenas, hot.layout, this::giveBack);
  }

  private synchronized void giveBack(Arenas arenas) {
    taken--;
    retired = retired != null && retired.arenas() == arenas ? null : retired;
    if (closed || inherited.remove(arenas.fileId())) {
      arenas.close();
    } else {
      vacant = arenas;
    }
  }
}
