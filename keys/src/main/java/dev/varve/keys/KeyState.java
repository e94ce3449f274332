package dev.varve.keys;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;

/**
 * What the manifest holds of the keys. The files have whole pages only, so that an append never
 * writes to a page with durable data; the rest of each stream is here.
 *
 * @param epoch how often the ids have been renumbered
 * @param fileId names the streams' files
 * @param seed varies the hash from store to store, so that nobody can prepare colliding keys
 * @param tails the unfinished last page of each stream; empty if the keys are sealed
 * @param indexId names the key index, or is 0 if there is none
 * @param indexed the key index covers the ids below this
 */
public record KeyState(
    int epoch,
    long fileId,
    long seed,
    KeyMark mark,
    List<ByteBuffer> tails,
    long indexId,
    int indexed) {
  public static final int STREAMS = 4;

  static final int ENTRIES = 0;
  static final int TEXT = 1;
  static final int RETIRED = 2;
  static final int SUCCESSIONS = 3;

  static final List<ByteBuffer> NO_TAILS = Collections.nCopies(STREAMS, ByteBuffer.allocate(0));

  /** Fewer keys than this are hashed faster than an index is written. */
  private static final int FEW = 4096;

  public static KeyState empty(long fileId, long seed) {
    return empty(0, fileId, seed);
  }

  static KeyState empty(int epoch, long fileId, long seed) {
    return new KeyState(epoch, fileId, seed, KeyMark.EMPTY, NO_TAILS, 0, 0);
  }

  /** Tells whether so many ids lack an index that a new one is worth its writing. */
  public boolean needsIndex() {
    return mark.ids() - indexed > Math.max(FEW, indexed / 8);
  }

  /** Tells whether more than a few ids lack an index. */
  public boolean lacksIndex() {
    return mark.ids() - indexed > FEW;
  }

  public KeyState withIndex(long indexId, int indexed) {
    return new KeyState(epoch, fileId, seed, mark, tails, indexId, indexed);
  }

  public KeyState withFile(long fileId) {
    return new KeyState(epoch, fileId, seed, mark, tails, indexId, indexed);
  }

  public KeyState advancedTo(KeyMark mark, List<ByteBuffer> tails) {
    return new KeyState(epoch, fileId, seed, mark, tails, indexId, indexed);
  }
}
