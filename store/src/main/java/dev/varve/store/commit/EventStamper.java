package dev.varve.store.commit;

import dev.varve.chunkstore.Shape;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.EventColumns;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.keys.Translation;
import dev.varve.log.CommitBody;
import dev.varve.log.CommitEdges;
import dev.varve.platform.memory.EventFormat;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes events of the updates of one commit after another, and keeps the {@link EventState}. */
final class EventStamper {
  private final Shape shape;
  private final Steps steps;
  private final Object2IntMap<String> kindNumbers = new Object2IntOpenHashMap<>();
  private EventState state;

  EventStamper(Shape shape, Steps steps, EventState start) {
    this.shape = shape;
    this.steps = steps;
    state = EventState.NONE;
    accept(start);
  }

  /** Refuses what is wrong with a batch whatever comes before it, on the caller's thread. */
  static void check(Updates updates, @Nullable Steps steps, Supplier<Instant> now) {
    EventColumns columns = updates.events();
    if (steps == null) {
      if (columns.hasTimes() || !columns.kinds().isEmpty()) {
        throw new BadInputException(
            "the batch has %s, but the store keeps none; leave them out or create a store with a window"
                .formatted(columns.hasTimes() ? "times" : "kinds"));
      }
      return;
    }
    long latest = Times.NONE;
    for (int update = 0; update < updates.size(); update++) {
      if (columns.time(update) == Times.NONE && updates.operation(update) == Updates.ADD_EDGE) {
        throw new BadInputException(
            "the store keeps time, but an edge of the batch has none; give it one with Batch.at");
      }
      latest = updates.isEdge(update) ? Math.max(latest, columns.time(update)) : latest;
    }
    requireNear(latest, now.get(), steps.mostAhead());
    requireNear(columns.clock(), now.get(), Times.MOST_AHEAD);
  }

  /**
   * Returns the state after a batch, or refuses it. Each event is late or not by those before it,
   * so it does not matter where batches end.
   */
  EventState plan(Updates updates) {
    EventColumns columns = updates.events();
    long latestOwn = Math.max(state.latestOwn(), columns.latestOwn());
    requireNoLeap(updates, Math.max(state.clock(), latestOwn), latestOwn);
    long latestRemoval = state.latestRemoval();
    long late = 0;
    Clock clock = new Clock();
    for (int update = 0; update < updates.size(); update++) {
      long time = updates.isEdge(update) ? clock.stamp(columns.time(update)) : Times.NONE;
      late += time != Times.NONE && time < clock.windowStart ? 1 : 0;
      latestRemoval =
          updates.operation(update) == Updates.REMOVE_EDGE
              ? Math.max(latestRemoval, time)
              : latestRemoval;
    }
    updates.late(late);
    return new EventState(
        Math.max(clock.time, columns.clock()),
        state.late() + late,
        latestOwn,
        latestRemoval,
        kindsWith(columns.kinds()));
  }

  /** Returns the most that the log takes for a batch, beside its new keys. */
  long mostBytes(Updates updates, EventState planned, Map<String, Long> positions) {
    EventFormat format = format(updates);
    return CommitBody.bytes(
        (long) updates.size() * format.bytes(),
        0,
        positions,
        new CommitBody.Header(format, List.of(), planned.since(state)));
  }

  /**
   * Returns the events of a batch whose keys have their ids, without the late ones, and moves on.
   */
  CommitEdges stamp(Updates updates, Translation translation, EventState planned) {
    EventColumns columns = updates.events();
    EventFormat format = format(updates);
    int most = translation.edges();
    int[] ids = new int[2 * most];
    long[] times = new long[most];
    long[] weights = format.weights() ? new long[most] : null;
    int[] kinds = format.kinds() ? new int[most] : null;
    List<Integer> lone = new ArrayList<>();
    Clock clock = new Clock();
    EventState news = planned.since(state);
    accept(planned);
    int[] numbers =
        Stream.concat(Stream.of(""), columns.kinds().stream())
            .mapToInt(kindNumbers::getInt)
            .toArray();
    int count = 0;
    for (int edge = 0; edge < most; edge++) {
      int update = translation.origin(edge);
      if (!updates.isEdge(update)) {
        lone.add(translation.ids()[2 * edge]);
        continue;
      }
      times[count] = clock.stamp(columns.time(update));
      ids[2 * count] = translation.ids()[2 * edge];
      ids[2 * count + 1] = translation.ids()[2 * edge + 1];
      if (weights != null) {
        weights[count] = Double.doubleToRawLongBits(updates.weight(update));
      }
      if (kinds != null) {
        kinds[count] = numbers[columns.kind(update)];
      }
      count += times[count] != Times.NONE && times[count] >= clock.windowStart ? 1 : 0;
    }
    return new CommitEdges(count, ids, weights, new CommitEdges.Events(times, kinds, lone, news));
  }

  private EventFormat format(Updates updates) {
    boolean weighs = shape.combine() != Combine.COUNT || updates.weightsAreCounts();
    return new EventFormat(updates.hasWeights() && weighs, !updates.events().kinds().isEmpty());
  }

  private void accept(EventState next) {
    next.since(state).kinds().forEach(kind -> kindNumbers.put(kind, kindNumbers.size() + 1));
    state = next;
  }

  private List<String> kindsWith(List<String> named) {
    List<String> added = named.stream().filter(kind -> !kindNumbers.containsKey(kind)).toList();
    if (state.kinds().size() + added.size() > Limits.MAX_KINDS) {
      throw new TooLargeException(
          "a store has at most %s kinds, and '%s' would be one too many"
              .formatted(Limits.MAX_KINDS, added.get(Limits.MAX_KINDS - state.kinds().size())));
    }
    return added.isEmpty()
        ? state.kinds()
        : Stream.concat(state.kinds().stream(), added.stream()).toList();
  }

  /** Refuses an event without a time whose arrival would expire all that had their own. */
  private void requireNoLeap(Updates updates, long clock, long latestOwn) {
    int arrived = updates.events().latestArrived();
    if (arrived >= 0
        && latestOwn != Times.NONE
        && !steps.hasExpired(latestOwn, clock)
        && steps.hasExpired(clock, updates.events().time(arrived))) {
      throw new BadInputException(
          "the event from %s to %s has no time, and its arrival would expire the whole window, which ends at %s; give it a time, or move the clock first"
              .formatted(
                  updates.key(2 * arrived), updates.key(2 * arrived + 1), Times.instant(clock)));
    }
  }

  private static void requireNear(long time, Instant now, long most) {
    if (time > Times.of(now) + most) {
      throw new BadInputException(Times.tooFarAhead(time, most));
    }
  }

  /** The store's clock as it moves through a batch. */
  private final class Clock {
    long time = state.clock();
    long windowStart = steps.windowStart(time);

    /** Returns the time of the next event. A removal that has none gets the clock's. */
    long stamp(long own) {
      if (own > time) {
        time = own;
        // Most events do not start a new step, and a division takes long.
        windowStart =
            windowStart != Times.NONE && own < windowStart + steps.length()
                ? windowStart
                : steps.windowStart(own);
      }
      return own == Times.NONE ? time : own;
    }
  }
}
