package dev.varve.recovery;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventRows;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.Direction;
import dev.varve.core.internal.Times;
import dev.varve.keys.KeyView;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Records;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * Turns the records of a store of format 2 that keeps time into spills of events.
 *
 * <p>There the weight of a record that adds is the number of its step. If the store has weights, a
 * second record follows with the weight. A removal erases all earlier records of its edge. A vertex
 * that was added by itself has a record in the step 2^60. What is left of each edge and step
 * becomes one event, at the step's start.
 */
final class OldSteps {
  private static final long FOR_EVER = 1L << 60;

  /** A spill has so many events, which are sorted on the heap. */
  private static final long EVENTS_PER_SPILL =
      Math.min(1 << 24, Runtime.getRuntime().maxMemory() / 512);

  private final RunBuilder builder;
  private final LongSupplier newId;
  private final Shape shape;
  private final long windowStart;
  private final List<Long> spills = new ArrayList<>();
  private final BitSet lone = new BitSet();
  private final IntArrayList ends = new IntArrayList();
  private final LongArrayList times = new LongArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();

  OldSteps(RunBuilder builder, LongSupplier newId, long clock) {
    this.builder = builder;
    this.newId = newId;
    shape = builder.shape();
    windowStart = shape.windowStart(clock);
  }

  /** Returns the ids of the new spills. */
  List<Long> convert(History history, KeyView keys) {
    Records records = new Records(true);
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      records.clear();
      history.read(Direction.OUT, id, records);
      records.dropIf(keys::isRetired);
      add(id, records);
    }
    writeSpill();
    return spills;
  }

  private void add(int source, Records records) {
    Int2ObjectMap<Long2DoubleMap> edges = new Int2ObjectOpenHashMap<>();
    for (int i = 0; i < records.size(); i++) {
      int target = records.neighbor(i);
      if (records.removes(i)) {
        edges.remove(target);
        continue;
      }
      long step = (long) records.weight(i);
      double weight = shape.weighted() ? records.weight(++i) : 1;
      long time = step * requireNonNull(shape.steps()).micros();
      if (step == FOR_EVER) {
        lone.set(source);
      } else if (time >= windowStart && (shape.directed() || target >= source)) {
        edges
            .computeIfAbsent(target, _ -> new Long2DoubleOpenHashMap(1))
            .mergeDouble(
                Math.max(Times.FIRST, time), weight, (DoubleBinaryOperator) shape.combine()::apply);
      }
    }
    for (Int2ObjectMap.Entry<Long2DoubleMap> edge : edges.int2ObjectEntrySet()) {
      for (Long2DoubleMap.Entry step : edge.getValue().long2DoubleEntrySet()) {
        ends.add(source);
        ends.add(edge.getIntKey());
        times.add(step.getLongKey());
        weights.add(step.getDoubleValue());
        if (times.size() == EVENTS_PER_SPILL) {
          writeSpill();
        }
      }
    }
  }

  private void writeSpill() {
    int[] order = IntStream.range(0, times.size()).toArray();
    LongArrays.radixSortIndirect(order, times.elements(), 0, order.length, true);
    EventFormat format = new EventFormat(shape.weighted(), false);
    Block rows = Block.allocate((long) order.length * format.bytes());
    try (EventScan scan =
        new EventScan(shape, EventRows.inMemory(format, order.length, rows, () -> {}))) {
      long at = rows.address();
      for (int event : order) {
        format.put(
            at,
            ends.getInt(2 * event),
            ends.getInt(2 * event + 1),
            times.getLong(event),
            weights.getDouble(event),
            0);
        at += format.bytes();
      }
      spills.add(newId.getAsLong());
      builder.events(spills.getLast(), scan, lone, Ranking.IDENTITY).release();
    }
    lone.clear();
    ends.clear();
    times.clear();
    weights.clear();
  }
}
