package dev.varve.chunkstore.order;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.GatherBuffer;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Workers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The neighbours that a history names for each vertex, in any direction, for one thread that
 * searches the graph. Repeated and removed edges are among them, which only makes an order a little
 * worse.
 */
public final class Neighborhoods implements AutoCloseable {
  /** One direction's records in memory: those of an id lie between two starts. */
  private record Copy(IntArray words, IntArray starts, GatherBuffer buffer) {}

  /** Each read of a vertex maps some pages of each run. */
  private static final int READS_PER_EVICTION = 64;

  private final History history;
  private final Shape shape;
  private final Records list;
  private final List<Copy> copies = new ArrayList<>();
  private final Resources resources = new Resources();
  private @Nullable EdgeSample sample;
  private int reads;

  /** Until {@link #load}, each vertex is read from the history when it is asked for. */
  public Neighborhoods(History history, Shape shape) {
    this.history = history;
    this.shape = shape;
    list = new Records(shape.weighted());
  }

  /**
   * Copies all records to memory, or a {@link EdgeSample} if they are more than {@code allowance}
   * bytes.
   */
  public void load(RecordCounts counts, Workers workers, long allowance) {
    int width = Records.width(shape.weighted());
    if (counts.total() * width * Integer.BYTES > Math.min(allowance, GatherBuffer.MAX_BYTES)) {
      sample =
          resources.add(
              new EdgeSample(history, shape, (int) counts.of(Direction.OUT).length(), workers),
              EdgeSample::close);
      return;
    }
    for (Direction direction : shape.directions()) {
      IntArray sizes = counts.of(direction);
      int ids = (int) sizes.length();
      IntArray starts = resources.add(new IntArray(ids), IntArray::close);
      GatherBuffer buffer =
          resources.add(new GatherBuffer(IdTable.dense(ids), workers, false), GatherBuffer::close);
      int words = 0;
      for (int id = 0; id < ids; id++) {
        starts.set(id, words);
        buffer.admit(id, words);
        words += sizes.get(id) * width;
      }
      IntArray memory = resources.add(new IntArray(words), IntArray::close);
      buffer.moveTo(memory.address());
      history.pour(direction, buffer);
      copies.add(new Copy(memory, starts, buffer));
    }
  }

  /**
   * Returns a vertex's records, which the next call overwrites. Once loaded, each is asked once.
   */
  Records of(int id) {
    list.clear();
    if (sample != null) {
      sample.read(id, list);
    } else if (copies.isEmpty()) {
      shape.directions().forEach(direction -> history.read(direction, id, list));
      if (++reads % READS_PER_EVICTION == 0) {
        history.evict();
      }
    }
    for (Copy copy : copies) {
      copy.buffer.take(id, copy.starts.get(id), list);
    }
    return list;
  }

  @Override
  public void close() {
    resources.close();
  }
}
