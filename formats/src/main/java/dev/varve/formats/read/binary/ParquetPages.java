package dev.varve.formats.read.binary;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.Zstd;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.unpack.Compression;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.xerial.snappy.Snappy;

/**
 * Decodes the pages of one column that has a value or a null in each row. It reuses its arrays, so
 * a table of any length takes the memory of one page.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class ParquetPages {
  private static final int MOST_BYTES = 1 << 30;
  private static final int MOST_VALUES = 1 << 25;
  private static final int SLACK = 2 * Long.BYTES;

  /** A page's header is read in pieces of this size. */
  private static final int HEADER_BYTES = 512;

  private final FileChannel file;
  private final Iterator<ColumnMetaData> chunks;
  private final Type type;
  private final int width;

  /** How many of the column and the structs around it may be null. */
  private final int depth;

  private CompressionCodec codec = CompressionCodec.UNCOMPRESSED;
  private long position;
  private long chunkEnd;
  private long leftInChunk;
  private byte[] packed = {};
  private byte[] page = {};
  private byte[] dictionaryBytes = {};
  private long[] dictionary = {};
  private long[] levels = {};
  private boolean hasNulls;

  /**
   * The values of the page, as {@link ParquetEncodings} has them, and the bytes that they may refer
   * to.
   */
  long[] values = {};

  byte[] bytes = {};

  ParquetPages(FileChannel file, List<ColumnMetaData> chunks, SchemaElement column, int depth) {
    this.file = file;
    this.chunks = chunks.iterator();
    this.depth = depth;
    type = requireNonNull(column.getType());
    width =
        type == Type.INT96 ? 12 : type == Type.FIXED_LEN_BYTE_ARRAY ? column.getType_length() : 0;
  }

  boolean isNull(int row) {
    return hasNulls && levels[row] != depth;
  }

  /** Moves to the next page of values, and returns its rows; or 0 at the end. */
  int next() throws IOException {
    while (leftInChunk > 0 || chunks.hasNext()) {
      if (leftInChunk <= 0) {
        start(chunks.next());
        continue;
      }
      PageHeader header = read();
      int rows =
          switch (requireNonNull(header.getType())) {
            case DICTIONARY_PAGE -> readDictionary(header);
            case DATA_PAGE -> readPage(header);
            case DATA_PAGE_V2 -> readSecondKind(header);
            case INDEX_PAGE -> 0;
          };
      leftInChunk -= rows;
      if (rows > 0) {
        return rows;
      }
    }
    return 0;
  }

  private void start(ColumnMetaData chunk) throws IOException {
    long dictionaryAt = chunk.getDictionary_page_offset();
    position =
        dictionaryAt > 0 && dictionaryAt < chunk.getData_page_offset()
            ? dictionaryAt
            : chunk.getData_page_offset();
    chunkEnd = Math.min(file.size(), position + chunk.getTotal_compressed_size());
    leftInChunk = chunk.getNum_values();
    codec = requireNonNull(chunk.getCodec());
    dictionary = new long[0];
  }

  /** Reads a page as it is stored. */
  private PageHeader read() throws IOException {
    Stretch source = new Stretch(position);
    BufferedInputStream in = new BufferedInputStream(source, HEADER_BYTES);
    PageHeader header = Util.readPageHeader(in);
    int size = header.getCompressed_page_size();
    position = source.at - in.available();
    if (size < 0 || position + size > chunkEnd) {
      throw new IOException("a page reaches past its column, at offset " + position);
    }
    packed = ByteArrays.ensureCapacity(packed, size, 0);
    new Stretch(position).readNBytes(packed, 0, size);
    position += size;
    CRC32 checksum = new CRC32();
    checksum.update(packed, 0, header.isSetCrc() ? size : 0);
    if ((int) checksum.getValue() != header.getCrc()) {
      throw new IOException("a page fails its checksum, before offset " + position);
    }
    return header;
  }

  /** The file from a place on. Several columns read it at once. */
  private final class Stretch extends InputStream {
    private long at;

    Stretch(long at) {
      this.at = at;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = file.read(ByteBuffer.wrap(into, offset, Math.min(length, 1 << 18)), at);
      at += Math.max(0, count);
      return count;
    }
  }

  /** Returns the content of the page that was read, whose first bytes are not compressed. */
  private ByteBuffer unpack(PageHeader header, int plain) throws IOException {
    int size = Objects.checkIndex(header.getUncompressed_page_size(), MOST_BYTES);
    int stored = header.getCompressed_page_size() - plain;
    page = ByteArrays.ensureCapacity(page, size + SLACK, 0);
    System.arraycopy(packed, 0, page, 0, plain);
    long unpacked =
        stored == 0
            ? 0
            : switch (codec) {
              case UNCOMPRESSED ->
                  ByteBuffer.wrap(page, plain, size - plain).put(packed, plain, stored).position()
                      - plain;
              case SNAPPY ->
                  Snappy.uncompressedLength(packed, plain, stored) != size - plain
                      ? -1
                      : Snappy.uncompress(packed, plain, stored, page, plain);
              case ZSTD ->
                  Zstd.decompressByteArray(page, plain, size - plain, packed, plain, stored);
              case GZIP -> gunzip(plain, stored, size);
              case LZ4, LZ4_RAW -> unpackLz4(ByteBuffer.wrap(packed, plain, stored), plain, size);
              case LZO, BROTLI ->
                  throw Fault.ofFile(
                      "it is compressed with "
                          + codec
                          + ", which is not read; write it with Snappy or zstd");
            };
    if (unpacked != size - plain) {
      throw new IOException("a page does not unpack to its size, before offset " + position);
    }
    return ByteBuffer.wrap(page, 0, size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private int gunzip(int plain, int stored, int size) throws IOException {
    try (InputStream in = Compression.GZIP.open(new ByteArrayInputStream(packed, plain, stored))) {
      return in.readNBytes(page, plain, size - plain);
    }
  }

  /** Hadoop puts two lengths before each block, and other writers do not. */
  private int unpackLz4(ByteBuffer in, int plain, int size) {
    boolean framed =
        codec == CompressionCodec.LZ4
            && in.remaining() > Long.BYTES
            && Integer.compareUnsigned(in.getInt(plain), size) <= 0;
    int done = plain;
    while (in.hasRemaining()) {
      int length = framed ? (int) in.getLong() : in.remaining();
      done +=
          LZ4Factory.safeInstance()
              .safeDecompressor()
              .decompress(packed, in.position(), length, page, done, size - done);
      in.position(in.position() + length);
    }
    return done - plain;
  }

  private int readDictionary(PageHeader header) throws IOException {
    ByteBuffer in = unpack(header, 0);
    dictionary =
        new long
            [Objects.checkIndex(
                requireNonNull(header.getDictionary_page_header()).getNum_values(),
                in.limit() + 2)];
    ParquetEncodings.plain(in, type, width, dictionary, dictionary.length);
    page = dictionaryBytes;
    dictionaryBytes = in.array();
    return 0;
  }

  private int readPage(PageHeader header) throws IOException {
    DataPageHeader data = requireNonNull(header.getData_page_header());
    ByteBuffer in = unpack(header, 0);
    if (depth > 0 && data.getDefinition_level_encoding() != Encoding.RLE) {
      throw unknown(requireNonNull(data.getDefinition_level_encoding()));
    }
    return decode(
        in, depth == 0 ? 0 : in.getInt(), requireNonNull(data.getEncoding()), data.getNum_values());
  }

  private int readSecondKind(PageHeader header) throws IOException {
    DataPageHeaderV2 data = requireNonNull(header.getData_page_header_v2());
    int levelBytes =
        data.getRepetition_levels_byte_length() + data.getDefinition_levels_byte_length();
    ByteBuffer in =
        unpack(header, data.isIs_compressed() ? levelBytes : header.getCompressed_page_size());
    return decode(
        in.position(data.getRepetition_levels_byte_length()),
        data.getDefinition_levels_byte_length(),
        requireNonNull(data.getEncoding()),
        data.getNum_values());
  }

  private int decode(ByteBuffer in, int levelBytes, Encoding encoding, int rows) {
    values = LongArrays.ensureCapacity(values, Objects.checkIndex(rows, MOST_VALUES) + 1, 0);
    int valuesAt = in.position() + levelBytes;
    int count = rows;
    if (depth > 0) {
      levels = LongArrays.ensureCapacity(levels, rows, 0);
      ParquetEncodings.runs(in, Integer.SIZE - Integer.numberOfLeadingZeros(depth), levels, rows);
      for (int row = 0; row < rows; row++) {
        count -= levels[row] == depth ? 0 : 1;
      }
    }
    hasNulls = count < rows;
    if (count > 0) {
      decodeValues(in.position(valuesAt), encoding, count);
    }
    for (int row = rows - 1; count > 0 && count <= row; row--) {
      values[row] = isNull(row) ? 0 : values[--count];
    }
    return rows;
  }

  private void decodeValues(ByteBuffer in, Encoding encoding, int count) {
    bytes = in.array();
    switch (encoding) {
      case PLAIN -> ParquetEncodings.plain(in, type, width, values, count);
      case PLAIN_DICTIONARY, RLE_DICTIONARY -> {
        ParquetEncodings.runs(in, in.get(), values, count);
        for (int i = 0; i < count; i++) {
          values[i] = dictionary[(int) values[i]];
        }
        bytes = dictionaryBytes;
      }
      case RLE ->
          ParquetEncodings.runs(in.position(in.position() + Integer.BYTES), 1, values, count);
      case DELTA_BINARY_PACKED -> {
        ParquetEncodings.deltas(in, values, count);
        for (int i = 0; type == Type.INT32 && i < count; i++) {
          values[i] = (int) values[i];
        }
      }
      case DELTA_LENGTH_BYTE_ARRAY -> ParquetEncodings.lengthsFirst(in, values, count);
      case DELTA_BYTE_ARRAY -> bytes = ParquetEncodings.prefixed(in, values, count, MOST_BYTES);
      case BYTE_STREAM_SPLIT ->
          decodeValues(ParquetEncodings.interleaved(in, count), Encoding.PLAIN, count);
      default -> throw unknown(encoding);
    }
  }

  private static Fault unknown(Encoding encoding) {
    return Fault.ofFile(
        "it has the encoding "
            + encoding
            + ", which is not read; write the table again with today's tools");
  }
}
