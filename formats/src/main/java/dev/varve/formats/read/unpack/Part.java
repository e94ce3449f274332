package dev.varve.formats.read.unpack;

import dev.varve.formats.read.text.PauseDetector;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One stream of bytes, with its first few at hand. Unwrapping it replaces the stream. */
public final class Part {
  /** Enough to hold the mark of a tar archive. */
  private static final int HEAD_BYTES = 512;

  private final String name;
  private final boolean named;
  private final PauseDetector pace;
  private final List<String> wrappers = new ArrayList<>(0);
  private String hint;
  private @Nullable Path file;
  private long size;
  private InputStream in;
  private byte[] head = {};
  private boolean declaredUndirected;
  private boolean inSet;
  private boolean sheet;
  private boolean transcoded;
  private Map<String, String> partitions = Map.of();

  /** Creates a part. One that is not {@code named} is a stream, whose name says nothing. */
  Part(String name, boolean named, InputStream in, long size, PauseDetector pace)
      throws IOException {
    this.name = name;
    this.named = named;
    this.size = size;
    this.pace = pace;
    this.in = in;
    hint = named ? name.toLowerCase(Locale.ROOT) : "";
    peek();
  }

  private void peek() throws IOException {
    byte[] first = new byte[size < 0 ? HEAD_BYTES : (int) Math.min(size + 1, HEAD_BYTES)];
    int length = 0;
    while (length < first.length && !(tellsEnough(first, length) && pace.paused())) {
      int count = in.read(first, length, first.length - length);
      if (count < 0) {
        break;
      }
      length += count;
    }
    head = Arrays.copyOf(first, length);
    in = new SequenceInputStream(new ByteArrayInputStream(head), in);
  }

  /** A live stream may pause after one short row, and that row must not wait for more. */
  private static boolean tellsEnough(byte[] first, int length) {
    for (int i = 0; i < length; i++) {
      if (first[i] == '\n' || first[i] == '\r' || i == Long.BYTES - 1) {
        return true;
      }
    }
    return false;
  }

  /** Goes on with {@code inner}, which reads this part's stream through a {@code wrapper}. */
  void unwrap(String wrapper, InputStream inner) throws IOException {
    wrappers.add(wrapper);
    file = null;
    size = -1;
    in = inner;
    peek();
  }

  /** Takes the first of {@code extensions} that the name ends with off it. */
  void dropExtension(String... extensions) {
    for (String extension : extensions) {
      if (hint.endsWith(extension)) {
        hint = hint.substring(0, hint.length() - extension.length());
        return;
      }
    }
  }

  public boolean hasExtension(String extension) {
    return hint.endsWith(extension);
  }

  /** Tells whether the bytes at {@code offset} are these characters, one each. */
  public boolean has(int offset, String magic) {
    for (int i = 0; i < magic.length(); i++) {
      if (offset + i >= head.length || (head[offset + i] & 0xff) != magic.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Goes on in UTF-8. */
  public void transcode(Charset encoding) throws IOException {
    transcoded = true;
    unwrap(encoding.name(), new Transcoder(in, encoding));
  }

  public boolean isTranscoded() {
    return transcoded;
  }

  /** Notes that this is a sheet of a workbook, as fields between tabs. */
  void isSheet() {
    sheet = true;
  }

  public boolean wasSheet() {
    return sheet;
  }

  void partitionedBy(Map<String, String> columns) {
    partitions = columns;
  }

  /** Returns the columns that are in its path. */
  public Map<String, String> partitions() {
    return partitions;
  }

  void isFile(Path file) {
    this.file = file;
  }

  /** Notes that a file beside this one says that its edges are undirected. */
  void declareUndirected() {
    declaredUndirected = true;
  }

  public boolean declaredUndirected() {
    return declaredUndirected;
  }

  /** Notes that this is one of the files of a directory or an archive. */
  void joinSet() {
    inSet = true;
  }

  public boolean inSet() {
    return inSet;
  }

  /** Returns the file that holds exactly these bytes, if there is one. */
  public @Nullable Path file() {
    return file;
  }

  public String name() {
    return name;
  }

  public boolean named() {
    return named;
  }

  public PauseDetector pace() {
    return pace;
  }

  public List<String> wrappers() {
    return wrappers;
  }

  public long size() {
    return size;
  }

  public InputStream in() {
    return in;
  }

  public byte[] head() {
    return head;
  }
}
