package dev.varve.query.external;

import static java.util.Objects.requireNonNull;

import dev.varve.core.Direction;
import dev.varve.core.VarveException;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Resources;
import dev.varve.platform.file.ScratchFile;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.loops.EdgeRound;
import dev.varve.query.loops.VertexMaps;
import dev.varve.query.loops.Workspace;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.Columns;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An edgeMap that needs no partitions. It scatters along the frontier's lists, sorts what is sent
 * by ranges of targets, and then gathers one range at a time. That costs in proportion to the
 * frontier's edges, and each edge may send a value of its own. What outgrows a worker's buffer
 * waits in a scratch file.
 */
final class Messages implements AutoCloseable {
  /** A target, and its value. */
  private static final int BYTES = Integer.BYTES + Double.BYTES;

  private static final int MOST_BUFFERED = 1 << 20;

  /** Messages for one range, at an address or else at a position in the file. */
  private record Batch(long address, long position, int count, int checksum) {}

  private final Workspace workspace;
  private final Columns columns;
  private final Path scratch;
  private final int shift;
  private final int capacity;
  private final Sender[] senders;
  private final List<List<Batch>> ranges;
  private final Resources resources = new Resources();
  private @Nullable DiskFile file;
  private long spilled;
  private long written;

  /** The state of {@code window} vertices fits in memory, and so do {@code bytes} of messages. */
  Messages(VertexMaps maps, int bound, int window, long bytes, Path scratch) {
    workspace = maps.workspace();
    columns = maps.columns();
    this.scratch = scratch;
    shift = Integer.numberOfTrailingZeros(Integer.highestOneBit(window / 2));
    ranges = Stream.<List<Batch>>generate(ArrayList::new).limit((bound >>> shift) + 1).toList();
    senders = new Sender[workspace.team.size()];
    capacity = Math.clamp(bytes / senders.length / (2 * BYTES), Ranges.BLOCK, MOST_BUFFERED);
    Arrays.setAll(senders, _ -> new Sender());
  }

  /** Follows the frontier's lists of a direction, which have about so many edges. */
  void edgeMap(EdgeRound round, ListSource source, Direction direction, long edges) {
    source.read(
        direction,
        round.frontier,
        edges,
        (worker, batch) -> {
          workspace.worker(worker).records += batch.records();
          columns.touch(batch.vertices, batch.size);
          senders[worker].send(round, batch);
        });
    Stream.of(senders).forEach(sender -> sender.sort(false));
    for (List<Batch> batches : ranges) {
      if (!batches.isEmpty()) {
        boolean shared = workspace.team.shares(batches.stream().mapToLong(Batch::count).sum());
        workspace.posting(
            round,
            shared,
            () ->
                workspace.team.forEach(
                    batches.size(), shared, (worker, i) -> deliver(worker, batches.get(i))));
        batches.clear();
      }
    }
    spilled = 0;
  }

  long bytesWritten() {
    return written;
  }

  @Override
  public void close() {
    resources.close();
  }

  private void deliver(int number, Batch batch) {
    Workspace.Worker worker = workspace.worker(number);
    long address = batch.address != 0 ? batch.address : readBack(batch, senders[number].unsorted);
    for (int done = 0; done < batch.count; done += Ranges.BLOCK) {
      int count = Math.min(Ranges.BLOCK, batch.count - done);
      for (int i = 0; i < count; i++, address += BYTES) {
        worker.vertices[i] = Memory.getInt(address);
        worker.values[i] = Memory.getDouble(address + Integer.BYTES);
      }
      columns.touch(worker.vertices, count);
      worker.outbox.post(worker.vertices, worker.values, count);
    }
  }

  private long readBack(Batch batch, long buffer) {
    DiskFile from = requireNonNull(file);
    from.read(batch.position, buffer, (long) batch.count * BYTES);
    if (Memory.checksum(buffer, batch.count * BYTES) != batch.checksum) {
      throw new VarveException(
          "the scratch file "
              + from.path()
              + " fails its checksum at offset "
              + batch.position
              + "; check the disk");
    }
    return buffer;
  }

  /** Writes sorted messages to the file, and returns where. */
  private long spill(long address, long bytes) {
    DiskFile to;
    long position;
    synchronized (this) {
      to = file != null ? file : resources.add(ScratchFile.create(scratch), DiskFile::close);
      file = to;
      position = spilled;
      spilled += bytes;
      written += bytes;
    }
    to.write(position, address, bytes);
    return position;
  }

  /** One worker's messages. */
  private final class Sender {
    final long unsorted =
        resources.add(Pages.allocate(2L * capacity * BYTES), Pages::discard).address();
    private final long sorted = unsorted + (long) capacity * BYTES;
    private int size;

    void send(EdgeRound round, ListBatch batch) {
      for (int i = 0; i < batch.size; i++) {
        double same = batch.weighted ? 0 : round.scatter(batch.vertices[i], 1);
        for (int place = 0; place < batch.counts[i]; place++) {
          if (size == capacity) {
            sort(true);
          }
          long at = unsorted + (long) size++ * BYTES;
          Memory.putInt(at, Memory.intAt(batch.lists[i], place));
          Memory.putDouble(
              at + Integer.BYTES,
              batch.weighted
                  ? round.scatter(batch.vertices[i], Memory.doubleAt(batch.weights[i], place))
                  : same);
        }
      }
    }

    /** Hands its messages to their ranges, in memory or in the file. */
    void sort(boolean spills) {
      if (size == 0) {
        return;
      }
      long end = unsorted + (long) size * BYTES;
      int[] next = new int[ranges.size() + 1];
      for (long at = unsorted; at < end; at += BYTES) {
        next[(Memory.getInt(at) >>> shift) + 1]++;
      }
      for (int range = 0; range < ranges.size(); range++) {
        next[range + 1] += next[range];
      }
      for (long at = unsorted; at < end; at += BYTES) {
        long to = sorted + (long) next[Memory.getInt(at) >>> shift]++ * BYTES;
        Memory.putInt(to, Memory.getInt(at));
        Memory.putLong(to + Integer.BYTES, Memory.getLong(at + Integer.BYTES));
      }
      long position = spills ? spill(sorted, end - unsorted) : 0;
      for (int range = 0, first = 0; range < ranges.size(); first = next[range++]) {
        int count = next[range] - first;
        long address = sorted + (long) first * BYTES;
        if (count > 0) {
          Batch batch =
              spills
                  ? new Batch(
                      0,
                      position + (long) first * BYTES,
                      count,
                      Memory.checksum(address, count * BYTES))
                  : new Batch(address, 0, count, 0);
          synchronized (ranges) {
            ranges.get(range).add(batch);
          }
        }
      }
      size = 0;
    }
  }
}
