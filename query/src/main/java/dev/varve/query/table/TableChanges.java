package dev.varve.query.table;

import dev.varve.core.Key;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.query.result.RunResult;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares two results when it is asked to, which needs both open. */
public record TableChanges(@Nullable Result earlier, Result later) implements Changes {
  @Override
  public long version() {
    return later.summary().version();
  }

  @Override
  public boolean isWhole() {
    return earlier == null;
  }

  @Override
  public void forEach(Consumer<? super Result.Entry> changed, Consumer<? super Key> gone) {
    if (earlier == null) {
      later.forEach(changed);
      return;
    }
    try (RunResult from = (RunResult) earlier.copy();
        RunResult to = (RunResult) later.copy()) {
      new Comparison(from.toTable(), to.toTable(), changed, gone).run();
    }
  }

  private record Comparison(
      PagedResult old,
      PagedResult next,
      Consumer<? super Result.Entry> changed,
      Consumer<? super Key> gone) {
    void run() {
      boolean sameIds = old.keysAlive() == next.keysAlive();
      boolean comparable =
          sameIds
              && old.scale() == next.scale()
              && old.kind() == next.kind()
              && old.bounds().equals(next.bounds());
      IntStream pages =
          comparable
              ? old.values().pagesBeyond(next.values())
              : IntStream.range(
                  0,
                  Math.ceilDiv(
                      Math.max(old.values().bound(), next.values().bound()), PagedValues.PAGE));
      pages.forEach(
          page -> {
            for (int i = 0, id = page * PagedValues.PAGE; i < PagedValues.PAGE; i++, id++) {
              if (!comparable || old.values().bits(id) != next.values().bits(id)) {
                compare(id, sameIds);
              }
            }
          });
    }

    /** A key that was removed and named again has two ids, and is one vertex to the user. */
    private void compare(int id, boolean sameIds) {
      if (old.lists(id) && twin(old, id, next, sameIds) < 0) {
        gone.accept(old.keys().key(id));
      }
      if (next.lists(id)) {
        int before = twin(next, id, old, sameIds);
        Result.Entry entry = next.entry(id);
        if (before < 0 || !isSame(old.entry(before), entry)) {
          changed.accept(entry);
        }
      }
    }

    private static int twin(PagedResult own, int id, PagedResult other, boolean sameIds) {
      int twin = sameIds && other.values().has(id) ? id : other.place(own.keys().key(id));
      return twin >= 0 && other.lists(twin) ? twin : -1;
    }

    private static boolean isSame(Result.Entry one, Result.Entry other) {
      return Objects.equals(one.label(), other.label())
          && (one.label() != null || Double.compare(one.value(), other.value()) == 0);
    }
  }
}
