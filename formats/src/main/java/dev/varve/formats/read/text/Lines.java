package dev.varve.formats.read.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;

/** The lines of UTF-8 text, in place in a buffer. LF, CRLF and a bare CR each end a line. */
public final class Lines {
  /** The longest line, or quoted row of several lines. */
  public static final int MAX_BYTES = 16 << 20;

  /** A hundred rows of numbers, and room for a header and a title above them. */
  public static final int SAMPLE_LINES = 128;

  private static final int BUFFER_BYTES = 256 << 10;

  /**
   * Most streams of unknown size are short requests, of which a service gets thousands a second.
   */
  private static final int FIRST_BUFFER_BYTES = 8 << 10;

  private static final int MOST_HEAD_BYTES = 1 << 20;

  /** Windows puts this after the text that it joins with copy. */
  private static final byte DOS_END = 0x1a;

  private final InputStream in;
  private final PauseDetector pace;
  private byte[] buffer;
  private int mostBuffered = BUFFER_BYTES;
  private long fills;
  private int position;
  private int limit;
  private int rawStart;
  private int start;
  private int end;
  private long number;
  private boolean ended;
  private boolean complete = true;
  private boolean lineFeedMayFollow;

  /** Reads {@code in}, which has about {@code size} bytes, or any number if that is negative. */
  public Lines(InputStream in, long size, PauseDetector pace) {
    this.in = in;
    this.pace = pace;
    buffer = new byte[size < 0 ? FIRST_BUFFER_BYTES : Math.clamp(size + 1, 16, BUFFER_BYTES)];
  }

  private Lines(Lines whole, int limit, boolean complete) {
    in = InputStream.nullInputStream();
    pace = PauseDetector.STEADY;
    buffer = whole.buffer;
    position = whole.position;
    number = whole.number;
    ended = true;
    this.limit = limit;
    this.complete = complete;
  }

  /** Moves to the next line, waiting for it if need be, and returns false if there is none. */
  public boolean next() throws IOException {
    return advance(0);
  }

  /** Joins the next lines to the current one, up to one that closes its open quote. */
  boolean joinUpToQuote() throws IOException {
    for (int quotes = 0; quotes % 2 == 0; ) {
      int joined = position - rawStart;
      position = rawStart;
      lineFeedMayFollow = false;
      if (!advance(joined)) {
        return false;
      }
      // The two bytes of a line end may come in different reads.
      number -= buffer[rawStart + joined - 1] == '\r' && buffer[rawStart + joined] == '\n' ? 1 : 0;
      for (int at = rawStart + joined; at < end; at++) {
        quotes += buffer[at] == '"' ? 1 : 0;
      }
    }
    return true;
  }

  /** Takes the text up to the first line end after so many bytes. */
  private boolean advance(int joined) throws IOException {
    int at = lineEnd(position + joined);
    while (at == limit && !ended) {
      int scanned = at - position;
      requireShort(scanned, number + 1);
      fill();
      at = lineEnd(position + scanned);
    }
    if (position + joined == limit) {
      return false;
    }
    requireShort(at - position, number + 1);
    // Files that were joined have a byte-order mark where each began.
    rawStart = position;
    start = Utf8.startsWithMark(buffer, position, at) ? position + 3 : position;
    end = at == limit && at > start && buffer[at - 1] == DOS_END ? at - 1 : at;
    number++;
    position = Math.min(at + 1, limit);
    if (at < limit && buffer[at] == '\r') {
      lineFeedMayFollow = position == limit;
      position += position < limit && buffer[position] == '\n' ? 1 : 0;
    }
    return true;
  }

  /** Tells whether the text has ended without a line end. */
  public boolean isCut() {
    return ended && limit > 0 && buffer[limit - 1] != '\n' && buffer[limit - 1] != '\r';
  }

  /** Tells whether the batch should be handed over before {@link #next} is called. */
  public boolean paused() throws IOException {
    if (!pace.isLive()) {
      return false;
    }
    int scanned = 0;
    while (!ended && lineEnd(position + scanned) == limit) {
      scanned = limit - position;
      if (scanned > MAX_BYTES || pace.batchIsDue()) {
        return true;
      }
      fill();
    }
    return false;
  }

  /**
   * Returns the coming lines without using them up: {@code most} that have content, or at least
   * {@code least} if the input pauses or the lines are long. They last until this is read further.
   */
  public Lines head(int least, int most) throws IOException {
    int taken = 0;
    int scanned = 0;
    int lines = 0;
    int found = 0;
    while (found < most && (taken < MOST_HEAD_BYTES || lines < least)) {
      int at = lineEnd(position + scanned);
      if (at < limit) {
        found += mayBeComment(position + taken, at) ? 0 : 1;
        lines++;
        boolean pair = buffer[at] == '\r' && at + 1 < limit && buffer[at + 1] == '\n';
        taken = at + (pair ? 2 : 1) - position;
        scanned = taken;
      } else if (ended) {
        return new Lines(this, limit, true);
      } else if (lines >= least && pace.paused()) {
        break;
      } else {
        scanned = limit - position;
        requireShort(scanned - taken, number + lines + 1);
        fill();
      }
    }
    return new Lines(this, position + taken, false);
  }

  private boolean mayBeComment(int from, int to) {
    byte first = buffer[from];
    boolean dimacs = first == 'c' && (from + 1 == to || Splitter.isBlank(buffer[from + 1]));
    return from == to || first == '#' || first == '%' || dimacs;
  }

  /** Returns another reader of the lines that are left in a {@link #head}. */
  public Lines again() {
    return new Lines(this, limit, complete);
  }

  /** Tells whether a {@link #head} reaches to the end of the input. */
  public boolean isComplete() {
    return complete;
  }

  /** Gives up the lines, and returns all that is left of the text. */
  public InputStream rest() {
    position += Utf8.startsWithMark(buffer, position, limit) ? 3 : 0;
    return new SequenceInputStream(
        new ByteArrayInputStream(buffer, position, limit - position), in);
  }

  /** Does the same before any line is read. */
  public InputStream afterMark() throws IOException {
    while (limit < 3 && !ended) {
      fill();
    }
    return rest();
  }

  private int lineEnd(int from) {
    return lineEnd(buffer, from, limit);
  }

  /** Returns the place of the next line end in some text, or its limit. */
  public static int lineEnd(byte[] buffer, int from, int limit) {
    int at = from;
    for (; at + Long.BYTES <= limit; at += Long.BYTES) {
      long word = Words.at(buffer, at);
      long ends = Words.equalTo(word, '\n') | Words.equalTo(word, '\r');
      if (ends != 0) {
        return at + Words.index(ends);
      }
    }
    while (at < limit && buffer[at] != '\n' && buffer[at] != '\r') {
      at++;
    }
    return at;
  }

  private void fill() throws IOException {
    boolean outgrown = limit == buffer.length && limit < mostBuffered;
    if (position > 0) {
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      limit -= position;
      position = 0;
    }
    if (outgrown) {
      buffer = Arrays.copyOf(buffer, Math.min(mostBuffered, 8 * buffer.length));
    } else if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, limit + Math.min(limit, MAX_BYTES / 4));
    }
    int count = in.read(buffer, limit, buffer.length - limit);
    ended = count < 0;
    limit += Math.max(count, 0);
    fills++;
    if (lineFeedMayFollow && count > 0) {
      lineFeedMayFollow = false;
      position += buffer[position] == '\n' ? 1 : 0;
    }
  }

  /** Lets the buffer grow to a size, if the input keeps filling it. */
  public void bufferUpTo(int bytes) {
    mostBuffered = Math.clamp(bytes, BUFFER_BYTES, MAX_BYTES);
  }

  /** Returns a number that changes whenever the bytes in the buffer do. */
  public long fills() {
    return fills;
  }

  public static void requireShort(long bytes, long line) {
    if (bytes > MAX_BYTES) {
      throw Fault.atLine(
          line, "the line is longer than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
  }

  public byte[] buffer() {
    return buffer;
  }

  /** Returns where the current line starts in the buffer. */
  public int start() {
    return start;
  }

  /** Returns where the current line ends in the buffer, before its line end. */
  public int end() {
    return end;
  }

  /** Returns where the first byte of the line is that is not blank, or {@link #end}. */
  int firstMark() {
    int at = start;
    while (at < end && Splitter.isBlank(buffer[at])) {
      at++;
    }
    return at;
  }

  /** Returns the first byte of the line that is not blank, or -1. */
  public int firstByte() {
    int at = firstMark();
    return at < end ? buffer[at] & 0xff : -1;
  }

  /** Returns the text of the line, whatever its bytes are. */
  public String text() {
    return new String(buffer, start, end - start, UTF_8);
  }

  /** Refuses a line that is not UTF-8. */
  public void requireText() {
    Utf8.require(buffer, start, end);
  }

  public long number() {
    return number;
  }

  /** Returns where the unread bytes start in the buffer. */
  public int position() {
    return position;
  }

  /** Returns where the unread bytes end in the buffer. */
  public int limit() {
    return limit;
  }

  /** Passes {@code count} whole lines that the caller has read in the buffer itself. */
  public void skip(int count, int newPosition) {
    number += count;
    position = newPosition;
  }
}
