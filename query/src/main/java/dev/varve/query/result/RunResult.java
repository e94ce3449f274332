package dev.varve.query.result;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.platform.RefCount;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import dev.varve.query.Values;
import dev.varve.query.table.PagedValues;
import dev.varve.query.table.Table;
import dev.varve.query.table.TableChanges;
import dev.varve.query.table.TableResult;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one kind of {@link Result}. Each read counts as a user, so closing never cuts one short. */
public final class RunResult implements Result {
  private static final Cleaner CLEANER = Cleaner.create();

  final ValueTable table;
  final WarmStart.Origin origin;
  final RefCount users;
  private final Summary summary;
  private final AtomicReference<@Nullable Table> byId;
  private final Cleaner.Cleanable owner;

  /** Takes the table over. */
  public RunResult(ValueTable table, WarmStart.Origin origin, Summary summary, Runnable onClose) {
    this.table = table;
    this.origin = origin;
    this.summary = summary;
    byId = new AtomicReference<>();
    RefCount keysAlive = origin.store();
    keysAlive.retain();
    users =
        new RefCount(
            () -> {
              table.close();
              onClose.run();
              keysAlive.release();
            });
    owner = CLEANER.register(this, users::release);
  }

  private RunResult(RunResult other) {
    table = other.table;
    origin = other.origin;
    summary = other.summary;
    byId = other.byId;
    other.users.retain();
    users = new RefCount(other.users::release);
    owner = CLEANER.register(this, users::release);
  }

  /** Returns another hold on the same values, which is closed by itself. */
  public RunResult share() {
    return reading(() -> new RunResult(this));
  }

  /** Returns the table, if {@link #toTable} has made it for any hold. */
  public Optional<Table> knownTable() {
    return Optional.ofNullable(byId.get());
  }

  @Override
  public Kind kind() {
    return table.kind();
  }

  @Override
  public int size() {
    return reading(table::size);
  }

  @Override
  public boolean contains(Key vertex) {
    return reading(
        () -> {
          int id = table.keys.id(vertex);
          return id >= 0 && table.isListed(table.rank(id));
        });
  }

  @Override
  public Entry get(Key vertex) {
    return reading(
        () -> {
          int id = table.keys.id(vertex);
          if (id < 0) {
            throw NotFoundException.vertex(vertex);
          }
          return table.entry(table.rank(id));
        });
  }

  @Override
  public List<Entry> top(int count) {
    return reading(
        () -> {
          boolean labels = kind() == Kind.KEY;
          TopEntries top =
              new TopEntries(
                  count,
                  table.keys,
                  table::value,
                  labels ? table::labelId : table.ids::get,
                  labels);
          if (labels) {
            table.forRanksById(top::offer);
          } else {
            table.forRanks(top::offer);
          }
          return top.entries(table::entry);
        });
  }

  @Override
  public void forEach(Consumer<? super Entry> action) {
    reading(
        () -> {
          table.forRanksById(rank -> action.accept(table.entry(rank)));
          return this;
        });
  }

  @Override
  public List<Entry> entries(int from, int count) {
    if (from < 0 || count < 0) {
      throw new BadInputException("cannot list " + count + " entries from place " + from);
    }
    return reading(() -> table.ranks(from, count).mapToObj(table::entry).toList());
  }

  @Override
  public void writeTo(Path file) {
    // Asked first, so that a closed result leaves the file as it is.
    reading(() -> this);
    ResultFile.write(this, file);
  }

  @Override
  public Result copy() {
    return reading(() -> new TableResult(toTable()));
  }

  @Override
  public Changes changesSince(@Nullable Result earlier) {
    return new TableChanges(earlier, this);
  }

  /** Returns the values by id. The caller keeps the keys alive. */
  public Table toTable() {
    Table made = knownTable().orElseGet(this::newTable);
    byId.set(made);
    return made;
  }

  private Table newTable() {
    PagedValues sizes = new PagedValues();
    return reading(
        () -> {
          boolean labels = kind() == Kind.KEY;
          PagedValues values = table.byId(labels ? table::labelId : table::value);
          if (labels) {
            table.forRanks(rank -> sizes.set(table.labelId(rank), table.value(rank)), true);
          }
          return new Table(
              kind(),
              values.freeze(),
              sizes.freeze(),
              1,
              table.meaning != Values.Meaning.REACHED,
              null,
              table.keys,
              origin.store(),
              summary);
        });
  }

  /** Is shown two ids. */
  @FunctionalInterface
  public interface LabelVisitor {
    void accept(int id, int label);
  }

  /** Visits the id of each vertex, with that of its label. */
  public void forEachLabel(LabelVisitor visitor) {
    reading(
        () -> {
          table.forRanks(rank -> visitor.accept(table.ids.get(rank), table.labelId(rank)));
          return this;
        });
  }

  @Override
  public Summary summary() {
    return summary;
  }

  @Override
  public void close() {
    owner.clean();
  }

  private <T> T reading(Supplier<T> read) {
    if (!users.tryRetain()) {
      throw new IllegalStateException("the result is closed");
    }
    try {
      return read.get();
    } finally {
      table.unmap();
      users.release();
      Reference.reachabilityFence(this);
    }
  }
}
