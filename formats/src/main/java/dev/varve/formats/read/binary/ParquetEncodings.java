package dev.varve.formats.read.binary;

import dev.varve.formats.read.text.Words;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.parquet.format.Type;

/**
 * Parquet's encodings of values. Each value becomes a long: a number's bits, or where some bytes
 * start above how many they are.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class ParquetEncodings {
  private ParquetEncodings() {}

  static int from(long bytes) {
    return (int) (bytes >>> 32);
  }

  static int to(long bytes) {
    return from(bytes) + (int) bytes;
  }

  private static long bytes(ByteBuffer in, int length) {
    long value = (long) in.position() << 32 | length;
    in.position(in.position() + Objects.checkIndex(length, Integer.MAX_VALUE));
    return value;
  }

  /** {@code width} is the bytes of each value, or 0 if it has its own length. */
  static void plain(ByteBuffer in, Type type, int width, long[] into, int count) {
    switch (type) {
      case INT64, DOUBLE -> in.asLongBuffer().get(into, 0, count);
      case BOOLEAN -> {
        for (int i = 0; i < count; i++) {
          into[i] = bits(in, 8L * in.position() + i, 1);
        }
      }
      case INT32, FLOAT -> {
        for (int i = 0; i < count; i++) {
          into[i] = in.getInt();
        }
      }
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY, INT96 -> {
        for (int i = 0; i < count; i++) {
          into[i] = bytes(in, width > 0 ? width : in.getInt());
        }
      }
    }
  }

  /** Reads runs of one value and groups of packed ones, each of so many bits. */
  static void runs(ByteBuffer in, int width, long[] into, int count) {
    for (int done = 0; done < count; ) {
      long header = varint(in);
      boolean packed = (header & 1) != 0;
      int length = (int) Math.min(count - done, (header >>> 1) * (packed ? 8 : 1));
      if (packed) {
        unpack(in, width, into, done, length);
      } else {
        Arrays.fill(into, done, done + length, bits(in, 8L * in.position(), width));
      }
      in.position(
          (int)
              Math.min(
                  in.limit(),
                  in.position() + (packed ? (header >>> 1) * width : Math.ceilDiv(width, 8))));
      done += length;
    }
  }

  /** Reads integers as blocks of packed differences. */
  static void deltas(ByteBuffer in, long[] into, int count) {
    int block = Math.toIntExact(varint(in));
    int parts = Math.toIntExact(varint(in));
    if (varint(in) != count) {
      throw new IllegalArgumentException("a page has another number of values than it declares");
    }
    into[0] = zigzag(in);
    for (int done = 1; done < count; ) {
      long least = zigzag(in);
      int widths = from(bytes(in, parts));
      for (int part = 0; part < parts && done < count; part++) {
        int width = in.get(widths + part);
        int end = Math.min(count, done + block / parts);
        unpack(in, width, into, done, end - done);
        in.position(Math.min(in.limit(), in.position() + block / parts * width / 8));
        for (; done < end; done++) {
          into[done] += into[done - 1] + least;
        }
      }
    }
  }

  /** Reads the lengths of some texts, and then those. */
  static void lengthsFirst(ByteBuffer in, long[] into, int count) {
    deltas(in, into, count);
    for (int i = 0; i < count; i++) {
      into[i] = bytes(in, (int) into[i]);
    }
  }

  /**
   * Reads texts that each start with a part of the one before, and returns the bytes that they are
   * in.
   */
  static byte[] prefixed(ByteBuffer in, long[] into, int count, int mostBytes) {
    long[] shared = new long[count + 1];
    deltas(in, shared, count);
    lengthsFirst(in, into, count);
    long size =
        IntStream.range(0, count).mapToLong(i -> (long) (int) shared[i] + (int) into[i]).sum();
    ByteBuffer whole = ByteBuffer.allocate(Objects.checkIndex(Math.toIntExact(size), mostBytes));
    for (int i = 0, before = 0; i < count; i++) {
      int start = whole.position();
      whole
          .put(whole.array(), before, (int) shared[i])
          .put(in.array(), from(into[i]), (int) into[i]);
      into[i] = (long) start << 32 | (whole.position() - start);
      before = start;
    }
    return whole.array();
  }

  /** Turns the first bytes of all values, then their second bytes and so on, into plain values. */
  static ByteBuffer interleaved(ByteBuffer in, int count) {
    byte[] plain = new byte[in.remaining()];
    for (int i = 0; i < plain.length; i++) {
      plain[i % count * (plain.length / count) + i / count] = in.get();
    }
    return ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void unpack(ByteBuffer in, int width, long[] into, int first, int count) {
    long start = 8L * in.position();
    Objects.checkFromIndexSize(
        start, (long) count * Objects.checkIndex(width, Long.SIZE + 1), 8L * in.limit());
    for (int i = 0; i < count; i++) {
      into[first + i] = bits(in, start + (long) i * width, width);
    }
  }

  /** A page's array has room for two words after its end. */
  private static long bits(ByteBuffer in, long bit, int width) {
    int at = (int) (bit >>> 3);
    int shift = (int) bit & 7;
    long word = Words.at(in.array(), at) >>> shift;
    if (shift + width > Long.SIZE) {
      word |= Words.at(in.array(), at + Long.BYTES) << (Long.SIZE - shift);
    }
    return width == Long.SIZE ? word : word & ((1L << width) - 1);
  }

  private static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0, next = -1; next < 0; shift += 7) {
      next = in.get();
      value |= (next & 0x7fL) << shift;
    }
    return value;
  }

  private static long zigzag(ByteBuffer in) {
    long value = varint(in);
    return (value >>> 1) ^ -(value & 1);
  }
}
