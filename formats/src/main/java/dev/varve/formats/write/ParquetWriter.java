package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/**
 * A flat Parquet table: in each row group, one plain page a column, compressed with zstd. It uses
 * Apache Parquet's own structures, but not its writer, which needs Hadoop.
 */
final class ParquetWriter implements TableWriter {
  private static final byte[] MAGIC = "PAR1".getBytes(US_ASCII);
  private static final int PAGE_BYTES = 4 << 20;
  private static final int ZSTD_LEVEL = 1;

  private final OutputStream out;
  private final List<Heading> columns;
  private final ByteBuffer[] pages;

  /** For each column, the rows of this group that have no value. */
  private final BitSet[] empty;

  private final List<RowGroup> groups = new ArrayList<>();
  private long offset;
  private int column;
  private int rows;
  private boolean pageIsFull;

  private ParquetWriter(OutputStream out, List<Heading> columns) {
    this.out = out;
    this.columns = columns;
    pages = new ByteBuffer[columns.size()];
    Arrays.setAll(pages, _ -> littleEndian(1 << 12));
    empty = new BitSet[columns.size()];
    Arrays.setAll(empty, _ -> new BitSet());
    write(MAGIC);
  }

  static TableWriter open(OutputStream out, List<Heading> columns) {
    return new ParquetWriter(out, columns);
  }

  private static ByteBuffer littleEndian(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void integer(long value) {
    switch (columns.get(column).type()) {
      case INTEGER -> cell(Heading.Type.INTEGER, Long.BYTES).putLong(value);
      case NUMBER -> number((double) value);
      case TEXT -> text(Long.toString(value));
    }
  }

  @Override
  public void number(double value) {
    cell(Heading.Type.NUMBER, Double.BYTES).putDouble(value);
  }

  @Override
  public void text(String value) {
    byte[] utf8 = value.getBytes(UTF_8);
    cell(Heading.Type.TEXT, Integer.BYTES + utf8.length).putInt(utf8.length).put(utf8);
  }

  @Override
  public void empty() {
    empty[column++].set(rows);
  }

  @Override
  public void flush() {}

  private ByteBuffer cell(Heading.Type type, int bytes) {
    if (columns.get(column).type() != type) {
      throw new IllegalArgumentException(columns.get(column) + " cannot hold " + type);
    }
    ByteBuffer page = pages[column];
    if (page.remaining() < bytes) {
      pages[column] = littleEndian(2 * page.capacity() + bytes).put(page.flip());
    }
    pageIsFull |= pages[column].position() + bytes >= PAGE_BYTES;
    return pages[column++];
  }

  @Override
  public void endRow() {
    column = 0;
    rows++;
    if (pageIsFull || rows == PAGE_BYTES) {
      writeGroup();
    }
  }

  private void writeGroup() {
    List<ColumnChunk> chunks = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < pages.length; i++) {
      ColumnMetaData chunk =
          writePage(
              columns.get(i), columns.get(i).optional() ? levels(empty[i]) : new byte[0], pages[i]);
      chunks.add(new ColumnChunk(0).setMeta_data(chunk));
      bytes += chunk.getTotal_uncompressed_size();
      pages[i].clear();
      empty[i].clear();
    }
    groups.add(new RowGroup(chunks, bytes, rows));
    rows = 0;
    pageIsFull = false;
  }

  /**
   * Returns the definition levels: their length, and one run with a bit for each row that is set if
   * it has a value.
   */
  private byte[] levels(BitSet empty) {
    int bytes = Math.ceilDiv(rows, Byte.SIZE);
    byte[] room = new byte[2 * Long.BYTES + bytes];
    ByteBuffer levels = ByteBuffer.wrap(room).order(ByteOrder.LITTLE_ENDIAN).putInt(0);
    for (int header = bytes << 1 | 1; header != 0; header >>>= 7) {
      levels.put((byte) (header > 0x7f ? header | 0x80 : header));
    }
    empty.flip(0, rows);
    levels.put(Arrays.copyOf(empty.toByteArray(), bytes));
    levels.putInt(0, levels.position() - Integer.BYTES);
    return Arrays.copyOf(room, levels.position());
  }

  private ColumnMetaData writePage(Heading of, byte[] levels, ByteBuffer page) {
    byte[] plain = Arrays.copyOf(levels, levels.length + page.position());
    page.get(0, plain, levels.length, page.position());
    byte[] compressed = Zstd.compress(plain, ZSTD_LEVEL);
    CRC32 crc = new CRC32();
    crc.update(compressed);
    PageHeader header =
        new PageHeader(PageType.DATA_PAGE, plain.length, compressed.length)
            .setCrc((int) crc.getValue())
            .setData_page_header(
                new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE));
    long start = offset;
    long headerBytes = write(bytes -> Util.writePageHeader(header, bytes));
    write(compressed);
    return new ColumnMetaData(
        physical(of),
        List.of(Encoding.PLAIN),
        List.of(of.name()),
        CompressionCodec.ZSTD,
        rows,
        headerBytes + plain.length,
        headerBytes + compressed.length,
        start);
  }

  private static Type physical(Heading column) {
    return switch (column.type()) {
      case INTEGER -> Type.INT64;
      case NUMBER -> Type.DOUBLE;
      case TEXT -> Type.BYTE_ARRAY;
    };
  }

  @Override
  public void finish() {
    if (rows > 0) {
      writeGroup();
    }
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(columns.size()));
    for (Heading each : columns) {
      SchemaElement element =
          new SchemaElement(each.name())
              .setType(physical(each))
              .setRepetition_type(
                  each.optional() ? FieldRepetitionType.OPTIONAL : FieldRepetitionType.REQUIRED);
      if (each.type() == Heading.Type.TEXT) {
        element
            .setConverted_type(ConvertedType.UTF8)
            .setLogicalType(LogicalType.STRING(new StringType()));
      }
      schema.add(element);
    }
    long total = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
    FileMetaData footer = new FileMetaData(1, schema, total, groups).setCreated_by("varve");
    int footerBytes = write(bytes -> Util.writeFileMetaData(footer, bytes));
    write(littleEndian(Integer.BYTES + MAGIC.length).putInt(footerBytes).put(MAGIC).array());
  }

  private interface Structure {
    void writeTo(OutputStream bytes) throws IOException;
  }

  private int write(byte[] bytes) {
    return write(to -> to.write(bytes));
  }

  private int write(Structure structure) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      structure.writeTo(bytes);
      bytes.writeTo(out);
      out.flush();
      offset += bytes.size();
      return bytes.size();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
