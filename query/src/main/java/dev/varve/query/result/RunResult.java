package dev.varve.query.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.core.VarveException;
import dev.varve.platform.RefCount;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The one kind of {@link Result}. Each read counts as a user, so closing never cuts one short. */
public final class RunResult implements Result {
  private static final Cleaner CLEANER = Cleaner.create();

  final ValueTable table;
  final WarmStart.Origin origin;
  final RefCount users;
  private final Summary summary;
  private final Cleaner.Cleanable owner;

  /** Takes the table over. */
  public RunResult(ValueTable table, WarmStart.Origin origin, Summary summary, Runnable onClose) {
    this.table = table;
    this.origin = origin;
    this.summary = summary;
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

  @Override
  public Kind kind() {
    return table.kind();
  }

  @Override
  public int size() {
    return reading(table::size);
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
    if (count < 0) {
      throw new BadInputException("cannot list the top " + count + "; ask for 0 or more");
    }
    return reading(() -> TopEntries.of(table, count));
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
    try (Writer out = Files.newBufferedWriter(file, UTF_8)) {
      out.write("vertex\tvalue\n");
      forEach(entry -> write(out, entry));
    } catch (IOException | UncheckedIOException e) {
      throw new VarveException("cannot write " + file + ": " + e, e);
    }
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

  private static void write(Writer out, Entry entry) {
    try {
      out.write(quoted(entry.vertex().toString()) + '\t' + quoted(entry.text()) + '\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String quoted(String field) {
    for (int i = 0; i < field.length(); i++) {
      if ("\t\n\r\"".indexOf(field.charAt(i)) >= 0) {
        return '"' + field.replace("\"", "\"\"") + '"';
      }
    }
    return field;
  }
}
