package dev.varve.formats.read.binary;

import static dev.varve.formats.read.rows.EdgeSink.SOURCE;
import static dev.varve.formats.read.rows.EdgeSink.TARGET;

import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.unpack.Part;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** bin32: each edge is two little-endian unsigned 32-bit integers. */
public final class PairSource implements RowSource {
  private static final int EDGE_BYTES = 2 * Integer.BYTES;

  private final Part part;
  private final ByteBuffer buffer =
      ByteBuffer.allocate(256 << 10).order(ByteOrder.LITTLE_ENDIAN).flip();
  private long offset;

  public PairSource(Part part) {
    this.part = part;
  }

  @Override
  public PartShape shape() {
    return new PartShape(Format.BIN32, "", false, false, 0);
  }

  @Override
  public boolean read(EdgeSink sink) throws IOException {
    while (sink.room() > 0) {
      int count = Math.min(sink.room(), buffer.remaining() / EDGE_BYTES);
      if (count > 0) {
        take(count, sink);
      } else if (sink.holdsRows() && part.pace().batchIsDue()) {
        return true;
      } else if (!fill()) {
        return false;
      }
    }
    return true;
  }

  private void take(int count, EdgeSink sink) {
    if (sink.takesBulk() && !sink.keys().areSided()) {
      sink.untimedUpdates().appendUnsignedPairs(buffer.asIntBuffer().limit(2 * count));
      sink.appended(count);
      buffer.position(buffer.position() + count * EDGE_BYTES);
    } else {
      for (int i = 0; i < count; i++) {
        sink.keys().set(SOURCE, Integer.toUnsignedLong(buffer.getInt()));
        sink.keys().set(TARGET, Integer.toUnsignedLong(buffer.getInt()));
        sink.edge();
      }
    }
    offset += (long) count * EDGE_BYTES;
  }

  private boolean fill() throws IOException {
    int count = part.in().read(buffer.compact().array(), buffer.position(), buffer.remaining());
    buffer.position(buffer.position() + Math.max(count, 0)).flip();
    if (count < 0 && buffer.hasRemaining()) {
      throw Fault.ofFile(
          "the file is cut short: its last edge has %s of %s bytes"
              .formatted(buffer.remaining(), EDGE_BYTES));
    }
    return count >= 0;
  }

  @Override
  public String place() {
    return "offset " + offset;
  }
}
