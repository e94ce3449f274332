package dev.varve.formats.read;

import dev.varve.core.Batch;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.text.Notes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A store's bookmarks during one ingest. Their changes go into the batches that have the rows. */
public final class Bookmarks {
  /** What becomes of rows that the store has. */
  public enum Mode {
    /** Those of files are passed over where a repeat changes the answer. */
    USUAL,
    /** They are passed over. */
    RESUME,
    /** They are taken anew. */
    AGAIN
  }

  /** No file gets a bookmark past this many source positions; other sources need some too. */
  public static final int LIMIT = 64_000;

  /** Past this many positions, the bookmarks that prevent no double count are forgotten. */
  private static final int FEW = 2048;

  /** A bookmark takes some 100 bytes of a commit, and may replace another. */
  private static final int COMMIT_BYTES_PER_MARK = 2048;

  private static final int MOST_MARKS_PER_BATCH = 128;

  final Mode mode;
  final Map<String, Long> positions;
  final BookmarkIndex index = new BookmarkIndex();
  final Notes notes = new Notes();
  private final boolean repeatsCount;
  private final int marksPerBatch;
  private final Set<String> names;
  private final Map<Long, List<Bookmark>> earlierByInput = new HashMap<>();

  /** These are forgotten a few at a time, so that each commit stays small. */
  private final SequencedSet<String> stale = new LinkedHashSet<>();

  private int streams;

  /**
   * Takes the {@code positions} of a store.
   *
   * @param repeatsCount whether a row that comes again changes the store's answers
   * @param firstKept the time before which events have expired
   */
  public Bookmarks(
      Map<String, Long> positions,
      Mode mode,
      boolean repeatsCount,
      Instant firstKept,
      long maxCommitBytes) {
    this.positions = positions;
    this.mode = mode;
    this.repeatsCount = repeatsCount;
    marksPerBatch = Math.clamp(maxCommitBytes / COMMIT_BYTES_PER_MARK, 1, MOST_MARKS_PER_BATCH);
    names = new HashSet<>(positions.keySet());
    positions.forEach((name, steps) -> load(Bookmark.parse(name, steps), firstKept));
  }

  /** Returns those of a reading that no store takes. */
  public static Bookmarks none() {
    return new Bookmarks(Map.of(), Mode.AGAIN, false, Instant.MIN, Long.MAX_VALUE);
  }

  private void load(@Nullable Bookmark mark, Instant firstKept) {
    if (mark == null) {
      return;
    }
    boolean expired =
        mark.latest() != Times.NONE && Times.instant(mark.latest()).isBefore(firstKept);
    boolean needless = repeatsCount ? expired : mode != Mode.RESUME;
    if (needless && positions.size() > FEW && !mark.origin().isStream()) {
      names.remove(mark.name());
      stale.add(mark.name());
    } else {
      index.add(mark, mode == Mode.RESUME || !mark.origin().isStream());
      earlierByInput.computeIfAbsent(mark.origin().input(), _ -> new ArrayList<>()).add(mark);
    }
  }

  boolean repeatsCount() {
    return repeatsCount;
  }

  /** Tells whether so many new files would be refused. */
  public boolean lacksRoomFor(long files) {
    return repeatsCount && mode != Mode.AGAIN && names.size() + files > LIMIT;
  }

  /** Refuses a new file that could have no bookmark. */
  void requireRoom() {
    if (lacksRoomFor(1)) {
      throw new TooLargeException(
          "a store knows at most %s files, and would not know more again; join new files into fewer, or say --again to take all rows of those named without that protection"
              .formatted(LIMIT));
    }
  }

  /**
   * Tells whether there is room for a bookmark that goes on from one that the store {@code had}.
   */
  boolean makeRoom(@Nullable Bookmark had, boolean ofStream, Batch batch) {
    boolean full = names.size() >= LIMIT && !ofStream;
    if (full) {
      notes.once(
          "the store knows as many files as it can, so it will not know "
              + (had == null ? "some of these again" : "the shorter copies of those that grew"));
    }
    if (had != null && (full || had.isUnfinished())) {
      forget(had, batch);
    }
    return !full || had != null;
  }

  Origin nextStream() {
    return Origin.ofStream(streams++);
  }

  /** Forgets what earlier ingests read of an input that is now applied from its start. */
  void startOver(long input) {
    for (Bookmark mark : earlierByInput.getOrDefault(input, List.of())) {
      index.remove(mark);
      names.remove(mark.name());
      stale.addFirst(mark.name());
    }
    earlierByInput.remove(input);
  }

  /** Adds a bookmark in place of those that it goes on from, or repeats. */
  void put(Bookmark mark, boolean recognises, Batch batch) {
    while (!stale.isEmpty() && Updates.of(batch).positions().size() < marksPerBatch) {
      batch.forgetPosition(stale.removeFirst());
    }
    for (Bookmark old : List.copyOf(index.at(mark.origin()))) {
      if (old.digest() == mark.digest() || (old.isUnfinished() && old.head() == mark.head())) {
        forget(old, batch);
      }
    }
    index.add(mark, recognises && !mark.isUnfinished());
    String name = mark.name();
    names.add(name);
    stale.remove(name);
    batch.position(name, mark.steps());
  }

  private void forget(Bookmark mark, Batch batch) {
    index.remove(mark);
    names.remove(mark.name());
    batch.forgetPosition(mark.name());
  }

  boolean isFull(Batch batch) {
    return Updates.of(batch).positions().size() >= 2 * marksPerBatch;
  }

  /** Returns which files were known, or only looked so, as lines that are safe to print. */
  public List<String> summary() {
    return notes.lines().stream().map(String::strip).toList();
  }
}
