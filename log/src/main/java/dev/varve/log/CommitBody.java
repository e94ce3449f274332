package dev.varve.log;

import dev.varve.keys.KeyMark;
import dev.varve.keys.Keys;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a frame of the log says.
 *
 * <pre>
 * 0 edges   4 the key mark after the commit   24 bytes of positions   28 source positions
 * then source and target of each edge, then each edge's weight if the store has any, then new keys
 * </pre>
 *
 * @param pairs the log position of the first edge
 * @param weights the log position of the first weight
 */
public record CommitBody(
    Frame frame,
    int edges,
    KeyMark keys,
    Map<String, Long> positions,
    long pairs,
    long weights,
    long newKeys) {
  private static final int FIXED_BYTES = 8 + KeyMark.BYTES;
  private static final Encoder NO_POSITIONS = new Encoder();

  /**
   * The records of a commit.
   *
   * @param ids source and target of each
   * @param weights the bits of each one's weight, if the store's records have any
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Edges(int count, int[] ids, long @Nullable [] weights) {
    public boolean removes(int record) {
      return ids[2 * record] < 0;
    }

    public int source(int record) {
      return ids[2 * record] & ~Records.REMOVED;
    }

    public int target(int record) {
      return ids[2 * record + 1];
    }

    public double weight(int record) {
      return weights == null ? 1 : Double.longBitsToDouble(weights[record]);
    }

    public Edges copy() {
      return new Edges(
          count,
          Arrays.copyOf(ids, 2 * count),
          weights == null ? null : Arrays.copyOf(weights, count));
    }
  }

  /** Returns the size of a body. */
  public static long bytes(
      long edges, boolean weighted, long keyBytes, Map<String, Long> positions) {
    return FIXED_BYTES + encode(positions).length() + edges * edgeBytes(weighted) + keyBytes;
  }

  public static int edgeBytes(boolean weighted) {
    return weighted ? 2 * Long.BYTES : Long.BYTES;
  }

  /** Writes the body of a commit that took the keys from {@code before} to {@code after}. */
  public static void write(
      LogWriter log,
      Edges edges,
      Keys keys,
      KeyMark before,
      KeyMark after,
      Map<String, Long> positions) {
    Encoder sources = encode(positions);
    Encoder fixed = new Encoder().put(edges.count).put(after).put(sources.length());
    log.put(fixed.bytes());
    log.put(sources.bytes());
    log.put(edges.ids, 2 * edges.count);
    if (edges.weights != null) {
      log.put(edges.weights, edges.count);
    }
    keys.encode(before, after, log::put);
  }

  /** Reads all but the edges and the new keys. */
  public static CommitBody read(Ring ring, Frame frame, boolean weighted, Scratch spare) {
    Decoder fixed = decoder(ring, frame.body(), FIXED_BYTES, spare);
    int edges = fixed.int32();
    KeyMark keys = fixed.mark();
    int sourceBytes = fixed.int32();
    if (edges < 0
        || sourceBytes < 0
        || FIXED_BYTES + (long) sourceBytes + (long) edges * edgeBytes(weighted)
            > frame.bodyBytes()) {
      throw ring.damage(frame.position(), "a commit does not fit its frame");
    }
    Map<String, Long> positions =
        sourceBytes == 0
            ? Map.of()
            : decoder(ring, frame.body() + FIXED_BYTES, sourceBytes, spare).positions();
    long pairs = frame.body() + FIXED_BYTES + sourceBytes;
    return new CommitBody(
        frame,
        edges,
        keys,
        positions,
        pairs,
        pairs + (long) edges * Long.BYTES,
        pairs + (long) edges * edgeBytes(weighted));
  }

  /** Gives the keys that came with this commit back to {@code target}. */
  public void replayKeys(Ring ring, Keys target, Scratch spare) {
    long bytes = frame.body() + frame.bodyBytes() - newKeys;
    if (bytes > 0) {
      target.replay(keys, ring.address(newKeys, bytes, spare.reserve(bytes)));
    }
  }

  private static Encoder encode(Map<String, Long> positions) {
    return positions.isEmpty() ? NO_POSITIONS : new Encoder().put(positions);
  }

  private static Decoder decoder(Ring ring, long position, int bytes, Scratch spare) {
    return new Decoder(Memory.buffer(ring.address(position, bytes, spare.reserve(bytes)), bytes));
  }
}
