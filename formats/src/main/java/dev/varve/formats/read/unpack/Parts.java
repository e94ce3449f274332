package dev.varve.formats.read.unpack;

import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.PauseDetector;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The parts of one input, with directories walked, archives opened and compression undone. */
public final class Parts implements Closeable {
  private static final int DEEPEST_NESTING = 6;

  private final Deque<Container> containers = new ArrayDeque<>(2);
  private final Deque<Closeable> decompressors = new ArrayDeque<>(2);
  private final Deque<Closeable> beneathContainers = new ArrayDeque<>(2);
  private final ByteCounter tally;

  private final ReadOptions options;
  private final Notes notes;
  private PauseDetector pace = PauseDetector.STEADY;
  private String currentName = "";

  private Parts(Container root, ByteCounter tally, ReadOptions options, Notes notes) {
    containers.push(root);
    this.tally = tally;

    this.options = options;
    this.notes = notes;
  }

  public static Parts of(Path path, ReadOptions options, Notes notes) {
    ByteCounter tally = new ByteCounter();
    DiskFiles files = new DiskFiles(path, tally, notes);
    return new Parts(files, tally, options, notes);
  }

  public static Parts of(
      InputStream in,
      String name,
      long size,
      PauseDetector pace,
      ReadOptions options,
      Notes notes) {
    ByteCounter tally = new ByteCounter();
    Container stream =
        new Container() {
          private boolean taken;

          @Override
          public @Nullable String advance() {
            boolean first = !taken;
            taken = true;
            return first ? name : null;
          }

          @Override
          public Part open() throws IOException {
            return new Part(name, false, tally.borrow(in), size, pace);
          }

          @Override
          public void close() {}
        };
    return new Parts(stream, tally, options, notes);
  }

  /** Returns the next part that holds rows, or null. The one before can no longer be read. */
  public @Nullable Part next() throws IOException {
    closeAll(decompressors);
    while (!containers.isEmpty()) {
      String name = containers.element().advance();
      if (name == null) {
        containers.pop().close();
        if (containers.size() == 1) {
          closeAll(beneathContainers);
        }
        continue;
      }
      currentName = name;
      Part part = containers.element().open();
      pace = part.pace();
      if (arePairs(part) || !unpack(part)) {
        return part;
      }
    }
    return null;
  }

  /**
   * The first id of bin32 may be a magic number. But if all are below 2^27, they are not compressed
   * data.
   */
  private boolean arePairs(Part part) {
    return (options.format() == Format.BIN32
            || (options.format() == null && part.hasExtension(".bin")))
        && IntStream.range(0, part.head().length / Integer.BYTES)
            .allMatch(id -> part.head()[Integer.BYTES * id + 3] >>> 3 == 0);
  }

  /** Undoes the compression of {@code part}, and returns true if it then is an archive. */
  private boolean unpack(Part part) throws IOException {
    for (Compression kind = Compression.of(part); kind != null; kind = Compression.of(part)) {
      requireAllowed(part);
      InputStream inner = kind.open(part.in());
      decompressors.push(inner);
      part.dropExtension(kind.extensions());
      part.unwrap(kind.title(), inner);
    }
    if (!Archive.isArchive(part)) {
      return false;
    }
    requireAllowed(part);
    Container archive = Archive.open(part, options, notes);
    List<Closeable> beneath = List.copyOf(decompressors);
    decompressors.clear();
    containers.push(archive);
    beneathContainers.addAll(beneath);
    return true;
  }

  private void requireAllowed(Part part) {
    if (options.isMessage()) {
      throw Fault.ofFile("it is compressed or an archive, which is not taken here");
    }
    if (containers.size() + part.wrappers().size() > DEEPEST_NESTING) {
      throw Fault.ofFile("it is packed more than " + DEEPEST_NESTING + " times over; unpack it");
    }
  }

  public void startBatch() {
    pace.startBatch();
  }

  public String currentName() {
    return currentName;
  }

  public long bytesRead() {
    return tally.bytes();
  }

  @Override
  public void close() throws IOException {
    closeAll(decompressors);
    closeAll(containers);
    closeAll(beneathContainers);
  }

  private static void closeAll(Deque<? extends Closeable> open) throws IOException {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }
}
