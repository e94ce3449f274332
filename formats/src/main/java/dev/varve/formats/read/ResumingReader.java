package dev.varve.formats.read;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Printable;
import dev.varve.formats.read.Bookmark.Ending;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads an input past the rows that a store has, into batches that carry their {@link Bookmark}s.
 * Each file of a directory or an archive is known on its own, and a stream as a whole.
 *
 * <p>A part whose first row starts no bookmark is new. Any other is read, and its rows dropped, for
 * as long as it could be a known file. If it only started like one, a second reader that has stayed
 * behind takes over. The two only move forward, so no row is read more than twice.
 */
public final class ResumingReader implements AutoCloseable {
  private static final int STEPS_AT_ONCE = 1 << 14;

  private final Bookmarks marks;
  private final @Nullable Path path;
  private final String canonical;
  private final ReadOptions options;
  private final Supplier<EdgeReader> opener;

  /** Whether these rows change the answer when they come again. */
  private final boolean counts;

  private final boolean resumes;
  private final Batch dropped = new Batch();

  /** The step that was read but is in no batch yet, or the refusal that came in its place. */
  private final Batch ahead = new Batch();

  private int stepsAhead;
  private @Nullable BadInputException refusalAhead;
  private EdgeReader reader;
  private @Nullable EdgeReader behind;

  /** What an earlier release recorded of the input, until that is replaced. */
  private @Nullable PathBookmark byPath;

  private long stepsByPath;
  private long resumed;
  private Tally tally = Tally.NOTHING;
  private @Nullable Progress part;
  private boolean ended;

  /** The reading of one part. */
  private static final class Progress {
    final Origin origin;
    final long skippedBefore;
    RowDigest rows;
    @Nullable Bookmark had;
    long stepsHad;
    @Nullable Bookmark last;

    Progress(Origin origin, EdgeReader reader) {
      this.origin = origin;
      skippedBefore = reader.skipped();
      rows = new RowDigest(reader);
    }
  }

  /**
   * Takes over a fresh {@code reader}.
   *
   * @param path the file or directory, or null for a stream
   * @param opener opens that again
   */
  public ResumingReader(
      EdgeReader reader, @Nullable Path path, Supplier<EdgeReader> opener, Bookmarks marks) {
    this.reader = reader;
    this.path = path;
    this.opener = opener;
    this.marks = marks;
    options = reader.options();
    canonical = path == null ? "" : Origin.canonical(path);
    counts =
        marks.repeatsCount()
            && path != null
            && !options.delete()
            && options.format() != Format.VERTICES;
    resumes = marks.mode == Bookmarks.Mode.RESUME || (counts && marks.mode == Bookmarks.Mode.USUAL);
  }

  /** Does what {@link EdgeReader#read} does, with the rows that the store does not have. */
  public boolean read(Batch batch, int maxSteps) {
    long mostText = (long) EdgeReader.KEY_BYTES_PER_STEP * maxSteps;
    int room = maxSteps;
    while (part != null || reader.hasPart()) {
      Progress current = part != null ? part : begin();
      room -= take(current, batch, room);
      if (!ended) {
        return true;
      }
      part = null;
      reader.nextPart();
      if (room == 0 || marks.isFull(batch) || Updates.of(batch).textBytes() > mostText) {
        return reader.hasPart();
      }
    }
    count();
    return false;
  }

  private Progress begin() {
    Origin origin =
        path == null ? marks.nextStream() : Origin.of(path, canonical, reader.part(), options);
    Progress next = new Progress(origin, reader);
    ended = false;
    if (path != null && reader.partNumber() == 1) {
      checkByPath(path);
    }
    if (resumes) {
      recognise(next);
    } else if (!counts) {
      marks.startOver(origin.input());
    }
    part = next;
    return next;
  }

  private void checkByPath(Path input) {
    PathBookmark mark = new PathBookmark(canonical);
    long steps = mark.steps(marks.positions);
    byPath = steps == 0 || options.delete() ? null : mark;
    if (steps == 0 || !resumes) {
      return;
    }
    try (EdgeReader again = opener.get()) {
      stepsByPath = mark.matches(again, marks.positions) ? steps : 0;
    }
    // A directory may have gained a part, and that release had no --weight.
    boolean mayBeSame =
        Files.isDirectory(input) || (options.weight() != null && options.columns().size() < 3);
    if (stepsByPath == 0 && (mayBeSame || marks.mode == Bookmarks.Mode.RESUME)) {
      throw Recognition.changed(input.toString(), steps);
    } else if (stepsByPath == 0) {
      marks.notes.once(Printable.of(input.toString()) + Recognition.REPLACED);
    }
  }

  /** Leaves the reader after the rows of its part that the store has. */
  private void recognise(Progress next) {
    String name = reader.part().name();
    long rowsBefore = reader.rows();
    long leastSteps = Math.max(0, stepsByPath - reader.steps());
    RowDigest seen = new RowDigest(reader);
    stepsAhead = readSteps(ahead, 1);
    seen.add(Updates.of(ahead), 0, stepsAhead, reader);
    Bookmark had = marks.index.find(seen, next.origin);
    // A reading that was cut short goes on, also if an earlier one took more.
    while (!ended && !(had != null && had.awaits(next.origin))) {
      Long stop = marks.index.nextStop(seen);
      if (stop == null) {
        break;
      }
      drop(seen, stop);
      Bookmark longer = marks.index.find(seen, next.origin);
      had = longer == null ? had : longer;
    }
    next.had = had;
    next.stepsHad = had == null ? 0 : had.steps();
    if (seen.steps() > next.stepsHad && leastSteps == 0) {
      new Recognition(name, next.origin, had, seen, ended).judge(marks);
    }
    long known = Math.max(next.stepsHad, leastSteps);
    if (known == 0 && seen.steps() <= 1) {
      return;
    }
    ahead.clear();
    stepsAhead = 0;
    if (seen.steps() <= known) {
      next.rows = seen;
    } else {
      fallBack(name);
    }
    drop(next.rows, known);
    resumed += reader.rows() - rowsBefore;
    if (reader.rows() > rowsBefore) {
      marks.notes.part(
          "%s: passed over its first %s, which the store already has; %s takes them anew"
              .formatted(
                  Printable.of(name),
                  reader.rows() - rowsBefore == 1 ? "row" : reader.rows() - rowsBefore + " rows",
                  marks.mode == Bookmarks.Mode.RESUME
                      ? "--again in place of --resume"
                      : "--again"));
    }
    if (had != null && !counts) {
      // Here the order of files matters, so each copy of a file needs a bookmark of its own.
      marks.index.remove(had);
    }
  }

  /** Goes on with the other reader, from the start of the current part. */
  private void fallBack(String name) {
    EdgeReader other = behind != null ? behind : opener.get();
    behind = reader;
    reader = other;
    while (reader.hasPart() && reader.partNumber() < behind.partNumber()) {
      if (!reader.readPart(dropped.clear(), STEPS_AT_ONCE)) {
        reader.nextPart();
      }
    }
    if (!reader.hasPart() || !reader.part().name().equals(name)) {
      throw new BadInputException(Printable.of(path + " changed while it was read; try again"));
    }
    ended = false;
  }

  private void drop(RowDigest rows, long untilSteps) {
    while (!ended && rows.steps() < untilSteps) {
      int most = (int) Math.min(STEPS_AT_ONCE, untilSteps - rows.steps());
      rows.add(Updates.of(dropped), 0, readSteps(dropped.clear(), most), reader);
    }
  }

  private int readSteps(Batch batch, int most) {
    long before = reader.steps();
    ended = !(path == null ? reader.read(batch, most) : reader.readPart(batch, most));
    return (int) (reader.steps() - before);
  }

  /** Appends the part's next steps and their bookmark, and returns how many there were. */
  private int take(Progress current, Batch batch, int room) {
    Updates updates = Updates.of(batch);
    int first = updates.size();
    long before = reader.steps() - stepsAhead;
    if (refusalAhead != null) {
      throw refusalAhead;
    } else if (counts && current.had == null && current.last == null && stepsAhead > 0) {
      marks.requireRoom();
    }
    for (int i = 0; i < ahead.size(); i++) {
      updates.appendFrom(Updates.of(ahead), i);
    }
    // A stream's row must not wait for the next.
    if (path != null || stepsAhead == 0) {
      readUntilRefusal(batch, room - stepsAhead);
    }
    int steps = (int) (reader.steps() - before);
    current.rows.add(updates, first, steps, reader);
    count();
    lookAhead();
    mark(current, batch);
    return steps;
  }

  private void readUntilRefusal(Batch batch, int most) {
    try {
      if (most > 0 && !ended && refusalAhead == null) {
        readSteps(batch, most);
      }
    } catch (BadInputException e) {
      refusalAhead = e;
    }
  }

  /**
   * Finds out whether a file has more, so that the commit of its last rows says that it has none.
   */
  private void lookAhead() {
    long before = reader.steps();
    readUntilRefusal(ahead.clear(), path == null ? 0 : 1);
    stepsAhead = (int) (reader.steps() - before);
    ended &= stepsAhead == 0;
    if (ended) {
      count();
    }
  }

  private void mark(Progress current, Batch batch) {
    if (byPath != null && reader.steps() - stepsAhead >= stepsByPath) {
      byPath.forget(batch);
      byPath = null;
    }
    Bookmark had = current.had;
    boolean flawed = reader.skipped() > current.skippedBefore || reader.endsWithinALine();
    Ending ending =
        !ended || path == null ? Ending.UNFINISHED : flawed ? Ending.FLAWED : Ending.WHOLE;
    long parent = had == null ? 0 : had.isUnfinished() ? had.parent() : had.digest();
    Bookmark mark = Bookmark.of(current.rows, parent, current.origin, ending);
    boolean finishes = had != null && had.awaits(current.origin) && !mark.isUnfinished();
    if (mark.equals(current.last) || (mark.steps() == current.stepsHad && !finishes)) {
      return;
    }
    if (current.last != null || marks.makeRoom(had, path == null, batch)) {
      marks.put(mark, counts, batch);
      current.last = mark;
    }
  }

  private void count() {
    tally = new Tally(reader.rows(), reader.skipped(), resumed, reader.bytesRead());
  }

  public Tally tally() {
    return tally;
  }

  /** Returns what was understood of the input so far. */
  public List<String> summary() {
    return reader.summary();
  }

  @Override
  public void close() {
    try (EdgeReader _ = behind) {
      reader.close();
    }
  }
}
