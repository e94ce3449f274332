package dev.varve.query.table;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.platform.RefCount;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import dev.varve.query.result.ResultFile;
import dev.varve.query.result.TopEntries;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A caller's hold on a {@link Table}. */
public final class TableResult implements Result {
  private static final Cleaner CLEANER = Cleaner.create();

  private final Table table;
  private final RefCount users;
  private final Cleaner.Cleanable owner;

  /** The table's keys must be alive. */
  public TableResult(Table table) {
    this.table = table;
    table.keysAlive().retain();
    users = new RefCount(table.keysAlive()::release);
    owner = CLEANER.register(this, users::release);
  }

  @Override
  public Kind kind() {
    return table.kind();
  }

  @Override
  public int size() {
    return reading(open -> (int) open.listed().count());
  }

  @Override
  public boolean contains(Key vertex) {
    return reading(
        open -> {
          int id = open.id(vertex);
          return id >= 0 && open.lists(id);
        });
  }

  @Override
  public Entry get(Key vertex) {
    return reading(
        open -> {
          int id = open.id(vertex);
          if (id < 0) {
            throw NotFoundException.vertex(vertex);
          }
          return open.entry(id);
        });
  }

  @Override
  public List<Entry> top(int count) {
    return reading(
        open -> {
          boolean labels = open.kind() == Kind.KEY;
          TopEntries top =
              new TopEntries(
                  count, open.keys(), open::value, labels ? open::label : id -> id, labels);
          open.listed().forEach(top::offer);
          return top.entries(open::entry);
        });
  }

  @Override
  public void forEach(Consumer<? super Entry> action) {
    reading(
        open -> {
          open.listed().forEach(id -> action.accept(open.entry(id)));
          return open;
        });
  }

  @Override
  public List<Entry> entries(int from, int count) {
    if (from < 0 || count < 0) {
      throw new BadInputException("cannot list " + count + " entries from place " + from);
    }
    return reading(open -> open.listed().skip(from).limit(count).mapToObj(open::entry).toList());
  }

  @Override
  public void writeTo(Path file) {
    reading(open -> open);
    ResultFile.write(this, file);
  }

  @Override
  public Result copy() {
    return reading(TableResult::new);
  }

  @Override
  public Changes changesSince(@Nullable Result earlier) {
    return new TableChanges(earlier, this);
  }

  @Override
  public Summary summary() {
    return table.summary();
  }

  @Override
  public void close() {
    owner.clean();
  }

  /** Runs {@code read} while the keys are sure to stay. */
  public <T> T reading(Function<Table, T> read) {
    if (!users.tryRetain()) {
      throw new IllegalStateException("the result is closed");
    }
    try {
      return read.apply(table);
    } finally {
      users.release();
      Reference.reachabilityFence(this);
    }
  }
}
