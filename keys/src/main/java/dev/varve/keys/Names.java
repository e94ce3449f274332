package dev.varve.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Key;
import java.nio.ByteBuffer;

/**
 * The key of each id: an entry of eight bytes. Most integers are their own entry. An entry whose
 * top byte is 0x80 refers to the text stream instead, with 17 bits of length above 39 of offset;
 * the few integers that look like that are kept there too.
 */
record Names(KeyStream entries, KeyStream text, long seed) {
  /** The most text that the entries can refer to. */
  static final long MAX_TEXT_BYTES = 1L << 39;

  private static final long REFERENCE = Long.MIN_VALUE;
  private static final int OFFSET_BITS = 39;
  private static final int INTEGER_LENGTH = 1 << 16;

  int count() {
    return (int) (entries.length() / Long.BYTES);
  }

  /** Returns how many bytes of the text stream an integer key takes. */
  static int textBytes(long integer) {
    return isReference(integer) ? Long.BYTES : 0;
  }

  void append(long integer) {
    if (isReference(integer)) {
      entries.appendLong(reference(INTEGER_LENGTH));
      text.append(ByteBuffer.allocate(Long.BYTES).putLong(integer).array(), 0, Long.BYTES);
    } else {
      entries.appendLong(integer);
    }
  }

  void append(byte[] utf8, int from, int length) {
    entries.appendLong(reference(length));
    text.append(utf8, from, length);
  }

  long entry(int id) {
    return entries.getLong((long) id * Long.BYTES);
  }

  /**
   * Reads the entries of a range of ids, some of which are -1, and starts the cache misses of their
   * text.
   */
  long fetch(int[] ids, long[] into, int from, int to) {
    for (int i = from; i < to; i++) {
      into[i - from] = ids[i] < 0 ? 0 : entry(ids[i]);
    }
    long first = 0;
    for (int i = 0; i < to - from; i++) {
      first += isReference(into[i]) && length(into[i]) > 0 ? text.getByte(offset(into[i])) : 0;
    }
    return first;
  }

  static boolean isInteger(long entry) {
    return !isReference(entry) || length(entry) == INTEGER_LENGTH;
  }

  long integer(long entry) {
    return isReference(entry)
        ? ByteBuffer.wrap(text.read(offset(entry), Long.BYTES)).getLong()
        : entry;
  }

  byte[] utf8(long entry) {
    return text.read(offset(entry), length(entry));
  }

  Key key(int id) {
    return keyOf(entry(id));
  }

  Key keyOf(long entry) {
    return isInteger(entry) ? Key.of(integer(entry)) : new Key.Text(new String(utf8(entry), UTF_8));
  }

  boolean is(long entry, long integer) {
    return isInteger(entry) && integer(entry) == integer;
  }

  boolean is(long entry, byte[] utf8, int from, int length) {
    return isReference(entry)
        && length(entry) == length
        && text.matches(offset(entry), utf8, from, length);
  }

  /** Returns how many bytes of the text stream an id takes. */
  int textBytesOf(int id) {
    long entry = entry(id);
    return isInteger(entry) ? textBytes(entry) : length(entry);
  }

  long hash(int id) {
    long entry = entry(id);
    return isInteger(entry)
        ? KeyHash.of(seed, integer(entry))
        : KeyHash.of(seed, utf8(entry), 0, length(entry));
  }

  private long reference(int length) {
    return REFERENCE | (long) length << OFFSET_BITS | text.length();
  }

  private static boolean isReference(long entry) {
    return entry >>> 56 == REFERENCE >>> 56;
  }

  private static int length(long entry) {
    return (int) ((entry & ~REFERENCE) >>> OFFSET_BITS);
  }

  private static long offset(long entry) {
    return entry & (MAX_TEXT_BYTES - 1);
  }
}
