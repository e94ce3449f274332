package dev.varve.query.lists;

import dev.varve.chunkstore.packed.Gaps;
import dev.varve.platform.memory.Outlined;
import dev.varve.platform.memory.Scratch;
import it.unimi.dsi.fastutil.ints.Int2ObjectArrayMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes compressed lists out as ints for one worker, as many at a time as stay in its cache. */
public final class Unpacker implements AutoCloseable {
  private static final int BUFFERED = 64 * Gaps.SEGMENT;

  private final int worker;
  private final Scratch buffer = new Scratch();
  private final Int2ObjectMap<WholeLists> whole = new Int2ObjectArrayMap<>();
  private @Nullable ListBatch unpacked;

  public Unpacker(int worker) {
    this.worker = worker;
  }

  /**
   * Passes a layer's lists on, and empties their batch. Compressed ones are given by their first
   * segments.
   */
  public void pass(ListBatch batch, RunLists layer, ListSource.Sink<ListBatch> sink) {
    if (layer.packed == null) {
      flush(batch, sink);
      return;
    }
    ListBatch out = unpacked != null ? unpacked : new ListBatch(batch.weighted);
    unpacked = out;

    long start = buffer.reserve(4L * BUFFERED);
    for (int next = 0; next < batch.size; ) {
      if (batch.counts[next] > BUFFERED) {
        passInParts(batch, next++, out, sink);
      } else {
        int first = next;
        Outlined.run(() -> fill(batch, first, start, out));
        next += out.size;
        flush(out, sink);
      }
    }
    batch.size = 0;
  }

  /** Passes on a batch in which the lowest layer of each direction is compressed. */
  public void pass(WholeLists batch, Consumer<WholeLists> sink) {
    WholeLists out =
        whole.computeIfAbsent(
            batch.directions, _ -> new WholeLists(batch.layers.length, batch.directions));
    int each = batch.layers.length / batch.directions;
    for (int first = 0, end = 0; first < batch.size; first = end) {
      long records = 0;
      for (; end < batch.size && records < BUFFERED; end++) {
        for (int layer = 0; layer < batch.layers.length; layer += each) {
          records += batch.layers[layer].counts[end];
        }
      }
      long at = buffer.reserve(4 * Math.max(records, 2 * BUFFERED));
      out.size = end - first;
      System.arraycopy(batch.vertices, first, out.vertices, 0, out.size);
      for (int layer = 0; layer < batch.layers.length; layer++) {
        System.arraycopy(batch.layers[layer].counts, first, out.layers[layer].counts, 0, out.size);
        System.arraycopy(batch.layers[layer].lists, first, out.layers[layer].lists, 0, out.size);
        at = layer % each == 0 ? replace(out.layers[layer], out, at) : at;
      }
      sink.accept(out);
    }
  }

  @Override
  public void close() {
    buffer.close();
  }

  private void flush(ListBatch batch, ListSource.Sink<ListBatch> sink) {
    if (batch.size > 0) {
      sink.accept(worker, batch);
      batch.size = 0;
    }
  }

  private static void fill(ListBatch batch, int first, long start, ListBatch out) {
    int filled = 0;
    for (int i = first;
        i < batch.size && batch.counts[i] <= BUFFERED - filled;
        filled += batch.counts[i++]) {
      Gaps.read(batch.lists[i], batch.vertices[i], batch.counts[i], start + 4L * filled);
      out.add(batch.vertices[i], start + 4L * filled, batch.weightsAt(i), batch.counts[i]);
    }
  }

  private void passInParts(
      ListBatch batch, int place, ListBatch out, ListSource.Sink<ListBatch> sink) {

    long start = buffer.reserve(4L * BUFFERED);
    long segment = batch.lists[place];
    for (long done = 0; done < batch.counts[place]; done += BUFFERED) {
      int count = (int) Math.min(BUFFERED, batch.counts[place] - done);
      segment = Gaps.read(segment, batch.vertices[place], count, start);
      out.add(batch.vertices[place], start, batch.weightsAt(place) + 8 * done, count);
      flush(out, sink);
    }
  }

  /** Unpacks one layer's lists from an address on, and returns their end. */
  private static long replace(ListBatch lists, WholeLists batch, long start) {
    long at = start;
    for (int i = 0; i < batch.size; i++) {
      Gaps.read(lists.lists[i], batch.vertices[i], lists.counts[i], at);
      lists.lists[i] = at;
      at += 4L * lists.counts[i];
    }
    return at;
  }
}
