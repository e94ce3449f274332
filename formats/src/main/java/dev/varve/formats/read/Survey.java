package dev.varve.formats.read;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.time.TimeReader;
import dev.varve.formats.read.unpack.Parts;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Reads an input a second time, to settle what the rows so far leave open. */
record Survey(Function<Notes, Parts> input, ReadOptions given) {
  private static final int STEPS_AT_ONCE = 1 << 10;

  /** Tells whether every key is a whole number, as far as the input can be read. */
  boolean hasOnlyWholeKeys() {
    return !finds(
        (_, updates) ->
            IntStream.range(0, 2 * updates.size())
                .anyMatch(i -> updates.isText(i) && !WholeKeys.isWhole(updates, i)));
  }

  /** Returns the order of day and month that any date shows. */
  TimeReader.Order dateOrder() {
    TimeReader.Order[] shown = {TimeReader.Order.OPEN};
    finds(
        (reader, _) ->
            (shown[0] = reader.sink().times().reader().order()) != TimeReader.Order.OPEN);
    return shown[0];
  }

  /**
   * Reads until some rows pass a test, with options under which as little as possible is refused.
   */
  private boolean finds(BiPredicate<EdgeReader, Updates> test) {
    Notes notes = new Notes();
    ReadOptions options =
        given
            .copy()
            .skipBadRows(true)
            .bipartite(false)
            .directed(false)
            .weighted(given.keepsTime() ? given.weighted() : Boolean.TRUE);
    try (EdgeReader reader =
        new EdgeReader(
            input.apply(notes),
            options,
            new WholeKeys.Shared(() -> false),
            () -> TimeReader.Order.EITHER,
            notes)) {
      Batch batch = new Batch();
      for (boolean more = true; more; ) {
        more = reader.read(batch.clear(), STEPS_AT_ONCE);
        if (test.test(reader, Updates.of(batch))) {
          return true;
        }
      }
    } catch (BadInputException e) {
      // The reading itself will stop there.
    }
    return false;
  }
}
