package dev.varve.formats.read.unpack;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.text.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/** Turns text into UTF-8 as it arrives. All text before a malformed byte is delivered. */
final class Transcoder extends InputStream {
  private static final int BUFFER_SIZE = 1 << 15;

  private final InputStream in;
  private final CharsetDecoder decoder;
  private final ByteBuffer raw = ByteBuffer.allocate(BUFFER_SIZE).flip();
  private final CharBuffer decoded = CharBuffer.allocate(BUFFER_SIZE);
  private ByteBuffer utf8 = ByteBuffer.allocate(0);
  private boolean ended;

  Transcoder(InputStream in, Charset encoding) {
    this.in = in;
    decoder = encoding.newDecoder();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    while (!utf8.hasRemaining()) {
      CoderResult result = decoder.decode(raw, decoded.clear(), ended);
      if (decoded.position() > 0) {
        utf8 = UTF_8.encode(decoded.flip());
      } else if (result.isError()) {
        throw Fault.ofFile(
            "the text that follows is cut short or is not "
                + decoder.charset()
                + "; --encoding names another encoding");
      } else if (ended) {
        return -1;
      } else {
        int count = in.read(raw.compact().array(), raw.position(), raw.remaining());
        ended = count < 0;
        raw.position(raw.position() + Math.max(count, 0)).flip();
      }
    }
    int count = Math.min(length, utf8.remaining());
    utf8.get(target, offset, count);
    return count;
  }
}
