package dev.varve.formats.read;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Printable;
import dev.varve.formats.read.detect.Detection;
import dev.varve.formats.read.document.DocumentSource;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.Lookahead;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.rows.RowTimes;
import dev.varve.formats.read.rows.StoreFit;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.table.LineForm;
import dev.varve.formats.read.table.Rows;
import dev.varve.formats.read.table.TableSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.time.TimeReader;
import dev.varve.formats.read.unpack.Part;
import dev.varve.formats.read.unpack.Parts;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file, a directory of parts, an archive or a stream into batches.
 *
 * <p>Opening reads just enough to understand the first part. Whatever is wrong with the input is
 * thrown as a {@link BadInputException} that names the place. A reader belongs to one thread.
 */
public final class EdgeReader implements AutoCloseable {

  /** A batch ends early at about this much key text for each step that it may have. */
  public static final int KEY_BYTES_PER_STEP = EdgeSink.KEY_BYTES_PER_STEP;

  private final ReadOptions options;
  private final Notes notes;
  private final Parts parts;
  private final Detection detection;
  private final StoreFit fit;
  private final EdgeSink sink;
  private final @Nullable Repeats repeats;
  private @Nullable RowSource source;
  private @Nullable Part part;
  private long partNumber;
  private boolean partEnded;
  private @Nullable Rows table;
  private String lastArrival = "";

  EdgeReader(
      Parts parts,
      ReadOptions options,
      WholeKeys.Shared keys,
      @Nullable Supplier<TimeReader.Order> dateOrder,
      Notes notes) {
    this.parts = parts;
    this.options = options;
    this.notes = notes;
    detection = new Detection(options, notes);
    fit = new StoreFit(options);
    sink =
        new EdgeSink(
            options,
            fit,
            new WholeKeys(options, keys, notes),
            new RowTimes(options, new TimeReader(options.times(), dateOrder), this::noteArrival));
    repeats =
        options.isMessage() || options.keepsTime() || options.combine() != Combine.LAST
            ? null
            : new Repeats();
    try {
      advance();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Opens an input that can be read again. */
  private static EdgeReader ofLasting(Function<Notes, Parts> input, ReadOptions options) {
    return ofLasting(
        input, options, new WholeKeys.Shared(new Survey(input, options)::hasOnlyWholeKeys));
  }

  private static EdgeReader ofLasting(
      Function<Notes, Parts> input, ReadOptions options, WholeKeys.Shared keys) {
    Notes notes = new Notes();
    return new EdgeReader(
        input.apply(notes), options, keys, new Survey(input, options)::dateOrder, notes);
  }

  /** Returns what is known of the keys of an input that cannot be looked through. */
  private static WholeKeys.Shared trusted() {
    return new WholeKeys.Shared(() -> true);
  }

  static boolean canReadAgain(Path path) {
    return Files.isRegularFile(path) || Files.isDirectory(path);
  }

  /** Opens a file, a named pipe or a directory of parts. */
  public static EdgeReader open(Path path, ReadOptions options) {
    InputGroup alone = new InputGroup();
    alone.add(path, () -> options);
    return alone.open(path, options);
  }

  static EdgeReader open(Path path, ReadOptions options, WholeKeys.Shared keys) {
    if (canReadAgain(path)) {
      return ofLasting(notes -> Parts.of(path, options, notes), options, keys);
    }
    Notes notes = new Notes();
    return new EdgeReader(Parts.of(path, options, notes), options, keys, null, notes);
  }

  /**
   * Opens a stream that may pause, such as standard input. {@link #read} then returns what has
   * arrived. The caller closes the stream.
   */
  public static EdgeReader live(InputStream in, String name, ReadOptions options) {
    return live(in, name, options, trusted());
  }

  static EdgeReader live(InputStream in, String name, ReadOptions options, WholeKeys.Shared keys) {
    Notes notes = new Notes();
    return new EdgeReader(
        Parts.of(in, name, -1, new PauseDetector(in), options, notes), options, keys, null, notes);
  }

  /** Opens a stream whose pauses do not matter, such as a request. The caller closes it. */
  public static EdgeReader of(InputStream in, String name, ReadOptions options) {
    Notes notes = new Notes();
    return new EdgeReader(
        Parts.of(in, name, -1, PauseDetector.STEADY, options, notes),
        options,
        trusted(),
        null,
        notes);
  }

  /** Opens a message. This is cheap enough to do for each one of a stream. */
  public static EdgeReader of(byte[] message, String name, ReadOptions options) {
    return ofLasting(
        notes ->
            Parts.of(
                new ByteArrayInputStream(message),
                name,
                message.length,
                PauseDetector.STEADY,
                options,
                notes),
        options);
  }

  /**
   * Appends up to {@code maxSteps} rows or vertices to {@code batch}: fewer if the input pauses or
   * the keys are long. An edge that is added both ways is one step and two updates. If this throws,
   * the batch holds the rows before the bad one, and {@link #rows} counts them.
   *
   * @return false if the input has ended; the batch may still have got rows
   */
  public boolean read(Batch batch, int maxSteps) {
    sink.start(Updates.of(batch), maxSteps);
    parts.startBatch();
    while (source != null) {
      if (fill(batch)) {
        return true;
      }
      advance();
    }
    return false;
  }

  /** Does the same, but returns false at the end of the current part, and stays there. */
  boolean readPart(Batch batch, int maxSteps) {
    sink.start(Updates.of(batch), maxSteps);
    return fill(batch);
  }

  private boolean fill(Batch batch) {
    int first = batch.size();
    while (source != null && !partEnded) {
      try {
        partEnded = !source.read(sink);
        break;
      } catch (Fault fault) {
        sink.dropRow();
        if (!fault.skippable() || !options.skipBadRows()) {
          throw refusal(fault);
        }
        notes.skipped(place(fault) + ": " + fault.getMessage());
      } catch (IOException | UncheckedIOException e) {
        throw refusal(e);
      }
    }
    if (repeats != null && fit.weighted()) {
      repeats.count(Updates.of(batch), first);
    }
    return source != null && !partEnded;
  }

  /** Moves on after {@link #readPart}. */
  void nextPart() {
    sink.startPart();
    advance();
  }

  /** Moves on to the next part that is not empty. */
  private void advance() {
    partNumber++;
    partEnded = false;
    try {
      openPart();
    } catch (Fault | IOException | UncheckedIOException e) {
      throw refusal(e);
    }
  }

  private void openPart() throws IOException {
    while (true) {
      closeSource();
      Part part = parts.next();
      this.part = part;
      if (part == null) {
        return;
      }
      RowSource next = detection.open(part);
      source = options.judgesLeaps() ? new Lookahead(next, part.pace()) : next;
      requireKinds(next);
      table = next instanceof TableSource rows ? rows.rows() : null;
      PartShape shape = options.bipartite() ? next.shape().bipartite() : next.shape();
      notes.part(describe(part, shape));
      fit.admit(shape);
      sink.expect(shape);
      if (shape.telling() || shape.format() == Format.VERTICES) {
        return;
      }
    }
  }

  private void requireKinds(RowSource next) {
    boolean hasColumns = next instanceof TableSource || next instanceof DocumentSource;

    if (options.times().kind() != null && next.shape().telling() && !hasColumns) {
      throw Fault.ofFile(
          "--kind names a column, but " + next.shape().format().title() + " has none");
    }
  }

  private void noteArrival() {
    if (source != null && options.steps().count() > 0) {
      lastArrival = source.place();
    }
  }

  /**
   * Returns the place of the last row that got the time of its arrival, or nothing. Only the store
   * can tell whether that would expire its window.
   */
  public String lastArrival() {
    return lastArrival;
  }

  private static String describe(Part part, PartShape shape) {
    return Printable.of(part.name())
        + ": "
        + shape.format().title()
        + (part.wrappers().isEmpty() ? "" : " (" + String.join(", ", part.wrappers()) + ")")
        + (shape.undirected() ? ", declared undirected" : "")
        + (shape.details().isEmpty() ? "" : ", " + shape.details());
  }

  private BadInputException refusal(Exception e) {
    Throwable cause = e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e;
    String what =
        switch (cause) {
          case Fault fault -> fault.getMessage();
          case EOFException _ -> "the file is cut short; get a whole copy";
          case AccessDeniedException _ -> "no permission to read it";
          case null, default ->
              "cannot be read, and may be damaged or cut short: "
                  + Printable.of(String.valueOf(cause == null ? e : cause.getMessage()));
        };
    return new BadInputException(place(e) + ": " + what, e);
  }

  private String place(Exception e) {
    String name = Printable.of(parts.currentName());
    if (e instanceof Fault fault && fault.line() > 0) {
      return name + ", line " + fault.line();
    }
    return source == null ? name : name + ", " + source.place();
  }

  /** Tells whether {@code failure} is the refusal of a row that could have been skipped. */
  public static boolean isBadRow(Throwable failure) {
    return failure.getCause() instanceof Fault fault && fault.skippable();
  }

  /** Returns the options that settle a refusal once their capitals are filled in, or nothing. */
  public static String optionsToFillIn(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause instanceof Fault fault
        ? fault.options()
        : cause == null ? "" : optionsToFillIn(cause);
  }

  /** Returns the rows that such a refusal shows, after one with the names of their columns. */
  public static List<List<String>> rowsShown(Throwable failure) {
    return failure.getCause() instanceof Fault fault ? fault.rows() : List.of();
  }

  /** Tells whether some part has said what kind of graph this is. An empty input does not. */
  public boolean decided() {
    return fit.decided();
  }

  /** Tells whether the store for this input is directed. */
  public boolean directed() {
    return fit.directed();
  }

  /** Tells whether the store for this input is weighted. */
  public boolean weighted() {
    return fit.weighted();
  }

  /** Returns the form of the last part's lines, if more could follow them. */
  Optional<LineForm> form() {
    return table == null ? Optional.empty() : table.form();
  }

  EdgeSink sink() {
    return sink;
  }

  ReadOptions options() {
    return options;
  }

  boolean hasPart() {
    return part != null;
  }

  Part part() {
    return Objects.requireNonNull(part);
  }

  long partNumber() {
    return partNumber;
  }

  /** Returns a digest of what the part's rows so far have beside their updates. */
  long unstored() {
    return sink.unstored();
  }

  /** Tells whether the part has ended in a line that may have been half written. */
  boolean endsWithinALine() {
    return sink.hasCutLine();
  }

  /** Tells whether the times of rows are the same each time that they are read. */
  boolean hasOwnTimes() {
    return options.readsTimes();
  }

  /** Returns the number of edge rows that went into batches. */
  public long rows() {
    return sink.rows();
  }

  /** Returns the number of bad rows that were skipped. */
  public long skipped() {
    return notes.skippedCount();
  }

  /** Returns the number of rows and listed or declared vertices that went into batches. */
  public long steps() {
    return sink.steps();
  }

  /** Returns how many bytes were taken from the input, before decompression. */
  public long bytesRead() {
    return parts.bytesRead();
  }

  /** Returns what was understood so far, as lines that are safe to print. */
  public List<String> summary() {
    List<String> lines = notes.lines();
    if (repeats != null) {
      repeats.remark().ifPresent(remark -> lines.add("  " + remark));
    }
    return lines;
  }

  private void closeSource() throws IOException {
    RowSource open = source;
    source = null;
    if (open != null) {
      open.close();
    }
  }

  @Override
  public void close() {
    try (parts) {
      closeSource();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
