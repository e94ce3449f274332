package dev.varve.store.publish;

import dev.varve.keys.KeyMark;

/**
 * When a new epoch is worth its copying: when it gives back about as much as it copies. So its cost
 * for each removed vertex does not grow with the graph, and removed vertices take no more than live
 * ones.
 *
 * @param bytesPerVertex what an id takes
 * @param leastBytes less than this is not worth the syncs
 * @param maxIds how many ids fit
 * @param textInMemory how much key text stays in memory
 */
public record ReclaimPolicy(int bytesPerVertex, long leastBytes, int maxIds, long textInMemory) {
  /** A byte of a run is copied this many times as fast as a byte of keys. */
  private static final int RUN_BYTES_PER_KEY_BYTE = 4;

  /** With this share of the ids gone, the rest should last while the copy is made. */
  private static final double NEARLY_OUT_OF_IDS = 0.8;

  /** And then it has to give back no more than this share. */
  private static final double LEAST_GAIN = 0.1;

  boolean isDue(KeyMark mark, long retiredText, long runBytes) {
    long gain = (long) mark.retired() * bytesPerVertex + retiredText;
    long copied =
        (long) mark.live() * bytesPerVertex
            + mark.textBytes()
            - retiredText
            + runBytes / RUN_BYTES_PER_KEY_BYTE;
    return gain >= Math.max(leastBytes, copied)
        || (mark.ids() > NEARLY_OUT_OF_IDS * maxIds && mark.retired() > LEAST_GAIN * maxIds);
  }
}
