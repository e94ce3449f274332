package dev.varve.query.result;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.platform.RefCount;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import dev.varve.query.table.Entries;
import dev.varve.query.table.PagedResult;
import dev.varve.query.table.TableChanges;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one kind of {@link Result}. Each read counts as a user, so closing never cuts one short. */
@SuppressWarnings("exports")
public final class RunResult implements Result {
  private static final Cleaner CLEANER = Cleaner.create();

  final Entries entries;
  final RefCount users;
  private final Summary summary;
  private final Cleaner.Cleanable owner;

  /** Takes the table over. */
  public RunResult(ValueTable table, Summary summary, Runnable onClose) {
    this(
        table,
        summary,
        table.origin.store(),
        () -> {
          table.close();
          onClose.run();
        });
  }

  /** The table's keys must be alive. */
  public RunResult(PagedResult table) {
    this(table, table.summary(), table.keysAlive(), () -> {});
  }

  private RunResult(Entries entries, Summary summary, RefCount needed, Runnable onClose) {
    this.entries = entries;
    this.summary = summary;
    needed.retain();
    users =
        new RefCount(
            () -> {
              onClose.run();
              needed.release();
            });
    owner = CLEANER.register(this, users::release);
  }

  /** Returns another hold on the same values, which is closed by itself. */
  public RunResult share() {
    return reading(() -> new RunResult(entries, summary, users, () -> {}));
  }

  /** Returns the table, unless {@link #toTable} would have to make it. */
  public Optional<PagedResult> knownTable() {
    return Optional.ofNullable(
        entries instanceof ValueTable run ? run.byId : (PagedResult) entries);
  }

  /** Returns the values by id. The caller keeps the keys alive. */
  public PagedResult toTable() {
    return knownTable().orElseGet(() -> reading(() -> ((ValueTable) entries).toTable(summary)));
  }

  @Override
  public Kind kind() {
    return entries.kind();
  }

  @Override
  public int size() {
    return reading(entries::size);
  }

  @Override
  public boolean contains(Key vertex) {
    return reading(
        () -> {
          int place = entries.place(vertex);
          return place >= 0 && entries.lists(place);
        });
  }

  @Override
  public Entry get(Key vertex) {
    return reading(
        () -> {
          int place = entries.place(vertex);
          if (place < 0) {
            throw NotFoundException.vertex(vertex);
          }
          return entries.entry(place);
        });
  }

  @Override
  public List<Entry> top(int count) {
    return reading(() -> TopEntries.of(entries, count));
  }

  @Override
  public void forEach(Consumer<? super Entry> action) {
    visit(true, place -> action.accept(entries.entry(place)));
  }

  @Override
  public List<Entry> entries(int from, int count) {
    if (from < 0 || count < 0) {
      throw new BadInputException("cannot list " + count + " entries from place " + from);
    }
    return reading(() -> entries.places(from, count).mapToObj(entries::entry).toList());
  }

  @Override
  public void writeTo(Path file) {
    // Asked first, so that a closed result leaves the file as it is.
    reading(() -> this);
    ResultFile.write(this, file);
  }

  @Override
  public Result copy() {
    return reading(() -> new RunResult(toTable()));
  }

  @Override
  public Changes changesSince(@Nullable Result earlier) {
    return new TableChanges(earlier, this);
  }

  /** Puts the id of each vertex's label at the vertex's own id. */
  public void copyLabels(int[] into) {
    visit(false, place -> into[entries.id(place)] = entries.labelId(place));
  }

  @Override
  public Summary summary() {
    return summary;
  }

  @Override
  public void close() {
    owner.clean();
  }

  private void visit(boolean inOrder, IntConsumer action) {
    reading(
        () -> {
          entries.forEach(inOrder, action);
          return this;
        });
  }

  private <T> T reading(Supplier<T> read) {
    if (!users.tryRetain()) {
      throw new IllegalStateException("the result is closed");
    }
    try {
      return read.get();
    } finally {
      entries.unmap();
      users.release();
      Reference.reachabilityFence(this);
    }
  }
}
