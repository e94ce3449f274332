package dev.varve.buffers;

/**
 * The sizes that a vertex's buffer goes through, each twice the last.
 *
 * @param first the size in bytes at a vertex's first record: a power of two from 16 to 256
 * @param last the size at which a full buffer overflows instead of growing
 */
public record BufferSizes(int first, int last) {
  /** XPGraph's sizes. */
  public static final BufferSizes HIERARCHICAL = new BufferSizes(16, 256);

  /** What a line has room for, after its own header and a list's. */
  private static final int LINE_WORDS = 60;

  /** Returns how many words, in whole records of {@code width}, a buffer of {@code bytes} takes. */
  static int words(int bytes, int width) {
    return Math.min(LINE_WORDS, bytes / Integer.BYTES / width * width);
  }
}
