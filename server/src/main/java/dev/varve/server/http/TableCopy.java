package dev.varve.server.http;

import dev.varve.formats.read.unpack.TemporaryFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.eclipse.jetty.http.ByteRange;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.IO;

/**
 * A table in a temporary file, so that it has a length and can be sent in ranges. The file has no
 * name, and lasts until its last user lets go.
 */
final class TableCopy {
  private static final int PIECE_BYTES = 1 << 16;

  private final RandomAccessFile file;
  private final Reply head;
  private final String tag;
  private final long length;
  private int users = 1;

  /** Writes a streamed reply out, and closes its stream. */
  TableCopy(Reply table) {
    Path path = TemporaryFiles.create();
    CRC32C checksum = new CRC32C();
    try (Reply.Streamed content = Objects.requireNonNull(table.stream());
        OutputStream out =
            new BufferedOutputStream(
                new CheckedOutputStream(Files.newOutputStream(path), checksum), PIECE_BYTES)) {
      content.writeTo(out);
      out.flush();
      length = Files.size(path);
      file = new RandomAccessFile(path.toFile(), "r");
    } catch (IOException | UncheckedIOException e) {
      throw TemporaryFiles.noRoom(e);
    } finally {
      var _ = path.toFile().delete();
    }
    // The rows of one version may come in another order after a compaction.
    tag = "\"%s-%x\"".formatted(table.headers().get("ETag"), checksum.getValue());
    head = table.with("ETag", tag).with("Accept-Ranges", "bytes");
  }

  /** Returns the whole table, or the one range of it that a request asks for. */
  Reply answer(Request request) {
    HttpFields fields = request.getHeaders();
    boolean isSame =
        !fields.contains(HttpHeader.IF_RANGE) || tag.equals(fields.get(HttpHeader.IF_RANGE));
    List<String> asked = isSame ? fields.getValuesList(HttpHeader.RANGE) : List.of();
    List<ByteRange> ranges = asked.isEmpty() ? List.of() : ByteRange.parse(asked, length);
    if (!asked.isEmpty() && ranges.isEmpty()) {
      return Reply.error(416, "the table has " + length + " bytes")
          .with("Content-Range", ByteRange.toNonSatisfiableHeaderValue(length));
    }
    return ranges.size() == 1
        ? part(206, ranges.getFirst().first(), ranges.getFirst().getLength())
            .with("Content-Range", ranges.getFirst().toHeaderValue(length))
        : part(200, 0, length);
  }

  private synchronized Reply part(int status, long from, long count) {
    users++;
    Reply.Streamed bytes =
        new Reply.Streamed() {
          @Override
          public void writeTo(OutputStream out) throws IOException {
            byte[] piece = new byte[PIECE_BYTES];
            for (long at = from; at < from + count; at += PIECE_BYTES) {
              int size = (int) Math.min(PIECE_BYTES, from + count - at);
              read(at, piece, size);
              out.write(piece, 0, size);
            }
          }

          @Override
          public void close() {
            release();
          }
        };
    return new Reply(status, head.headers(), head.body(), bytes)
        .with("Content-Length", Long.toString(count));
  }

  private synchronized void read(long at, byte[] piece, int size) throws IOException {
    file.seek(at);
    file.readFully(piece, 0, size);
  }

  synchronized void release() {
    if (--users == 0) {
      IO.close(file);
    }
  }
}
