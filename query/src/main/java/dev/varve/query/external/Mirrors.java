package dev.varve.query.external;

import static dev.varve.query.external.Partitions.GROUP;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.loops.EdgeRound;
import dev.varve.query.loops.Workspace;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.Columns;
import dev.varve.query.state.VertexSet;
import java.util.concurrent.atomic.AtomicLong;

/** What the sources of each partition send, in a scratch file that is written and read in order. */
final class Mirrors {
  /** Updating a source's mirrors takes about as long as following this many edges. */
  private static final int MIRROR_WORK = 8;

  final Partitions partitions;
  private final Pages values;
  private final long window;
  private final AtomicLong touched = new AtomicLong();

  /** At most about {@code window} bytes of {@code values} are in memory. */
  Mirrors(Partitions partitions, Pages values, long window) {
    this.partitions = partitions;
    this.values = values;
    this.window = window;
  }

  /** Scatters once for each source, to all its mirrors. Returns the partitions that have any. */
  boolean[] update(EdgeRound round, Workspace workspace, Columns columns) {
    boolean[] active = new boolean[partitions.count];
    VertexSet frontier = round.frontier.toDense();
    Team team = workspace.team;
    team.forBlocks(
        Ranges.even(frontier.positions(), GROUP, team.tasks((long) MIRROR_WORK * frontier.size())),
        (number, from, to) -> {
          Workspace.Worker worker = workspace.worker(number);
          int count = frontier.read(from, to, worker.vertices);
          if (count > 0) {
            round.scatter(worker.vertices, count, worker.values);
            for (int partition = 0; partition < partitions.count; partition++) {
              if (copy(worker, count, partition)) {
                active[partition] = true;
              }
            }
            columns.visited(GROUP);
          }
        });
    return active;
  }

  /** Returns the value for a record of a partition. */
  double value(int partition, long record) {
    long group = partitions.offset(partition, Partitions.source(record));
    return Memory.getDouble(values.address() + group + 8L * Partitions.place(record));
  }

  /** Notes that a piece's mirrors have been read. */
  void passed(Partitions.Piece piece) {
    touch(
        partitions.offset(piece.partition(), piece.last())
            - partitions.offset(piece.partition(), piece.first()));
  }

  private boolean copy(Workspace.Worker worker, int count, int partition) {
    long first = values.address() + partitions.offset(partition, worker.vertices[0]);
    int index = worker.vertices[0] / GROUP * (GROUP / Long.SIZE);
    long members = partitions.members(partition, index);
    int before = 0;
    boolean any = false;
    for (int i = 0; i < count; i++) {
      int source = worker.vertices[i];
      while (index < source >>> 6) {
        before += Long.bitCount(members);
        members = partitions.members(partition, ++index);
      }
      if ((members & 1L << source) != 0) {
        int place = before + Long.bitCount(members & ((1L << source) - 1));
        Memory.putDouble(first + 8L * place, worker.values[i]);
        any = true;
      }
    }
    touch(any ? 8L * (before + Long.bitCount(members)) : 0);
    return any;
  }

  private void touch(long bytes) {
    if (bytes > 0 && values.size() > window && touched.addAndGet(bytes) >= window) {
      touched.set(0);
      values.evict();
      partitions.file.evict();
    }
  }
}
