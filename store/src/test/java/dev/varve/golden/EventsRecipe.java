package dev.varve.golden;

import dev.varve.Event;
import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * Writes a golden store of events, with kinds, dated removals and late events. The expected files
 * list them in their order.
 */
final class EventsRecipe {
  private static final int WINDOW_DAYS = 6;
  private static final List<String> KINDS = List.of("", "card", "Überweisung");

  private final Random random = new Random(3);
  private final List<Event> events = new ArrayList<>();
  private final Varve store;
  private final Path expected;
  private final boolean expires;
  private int days;

  private EventsRecipe(Options options, Path expected, boolean expires) {
    store = Varve.open(Path.of(Golden.STORE), options);
    this.expected = expected;
    this.expires = expires;
  }

  static void follow(Golden golden, Options small, Path expected) throws IOException {
    Options days = small.logSize(1 << 20).step(Duration.ofDays(1));
    boolean expires = golden == Golden.EVENTS_WINDOW;
    new EventsRecipe(
            expires
                ? days.window(Duration.ofDays(WINDOW_DAYS)).combine(Combine.SUM)
                : days.windowOfAllTime().directed(false),
            expected,
            expires)
        .write();
  }

  static String line(Event event) {
    return "%s\t%s\t%s\t%s\t%s\t%s"
        .formatted(
            event.removes() ? "-" : "+",
            event.time(),
            event.source(),
            event.target(),
            event.kind().orElse(""),
            event.weight());
  }

  /** Leaves events in the layers of a snapshot, in a later one, in the arenas and in the log. */
  private void write() throws IOException {
    days(4);
    store.snapshot(SnapshotOptions.defaults().name("monday")).close();
    expect("at-monday.tsv");
    days(2);
    store.compact();
    days(1);
    store.flushAll();
    days(1);
    expect(Golden.CURRENT);
    if (!expires) {
      store.close();
    }
  }

  private void days(int count) {
    for (int end = days + count; days < end; days++) {
      Batch batch = new Batch();
      for (int i = 0; i < 200; i++) {
        Instant time =
            day(days - (i % 10 == 9 ? 2 : 0)).plusNanos(1000 * random.nextLong(86_400_000_000L));
        Key source = Key.of(random.nextInt(30));
        Key target = Key.of("v" + random.nextInt(30));
        String kind = KINDS.get(random.nextInt(KINDS.size()));
        boolean removes = i % 8 == 7;
        double weight = store.weighted() && !removes ? random.nextInt(800) / 8.0 : 1;
        batch.at(time).kind(kind);
        var _ =
            removes
                ? batch.remove(source, target)
                : store.weighted() ? batch.add(source, target, weight) : batch.add(source, target);
        events.add(new Event(removes, time, source, target, Optional.of(kind), weight));
      }
      store.commit(batch);
    }
  }

  private void expect(String file) throws IOException {
    Files.write(
        expected.resolve(file),
        events.stream()
            .filter(event -> !expires || !event.time().isBefore(day(days - WINDOW_DAYS)))
            .sorted(Comparator.comparing(Event::time))
            .map(EventsRecipe::line)
            .toList());
  }

  private static Instant day(int number) {
    return StepsRecipe.START.plus(Duration.ofDays(number));
  }
}
