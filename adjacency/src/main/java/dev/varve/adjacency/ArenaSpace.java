package dev.varve.adjacency;

import dev.varve.buffers.SortedBatch;
import dev.varve.chunkstore.Shape;
import dev.varve.log.CommitBody;
import dev.varve.log.LogWriter;
import dev.varve.platform.Medium;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.pmemstore.EventLines;
import dev.varve.pmemstore.Generation;

/** Bounds on the space that commits take in an arena. It is claimed before they are applied. */
public record ArenaSpace(int shards, CommitBody.Content content) {
  /** A commit of events may leave two lines all but empty. That is the room of so many events. */
  private static final int EVENTS_PER_COMMIT = 2 * EventLines.LEAST_PER_LINE;

  /** So many vertices that are added by themselves take no more than an event, also in the log. */
  private static final int LONE_PER_EVENT = 4;

  /** Returns what the commits of a store of this shape have. */
  public static CommitBody.Content contentOf(Shape shape) {
    if (shape.keepsTime()) {
      return CommitBody.Content.EVENTS;
    }
    return shape.weighted() ? CommitBody.Content.WEIGHTED_EDGES : CommitBody.Content.EDGES;
  }

  /** Returns the number of edges whose room is enough for a commit. */
  static long edgesOf(CommitBody body) {
    CommitBody.Header header = body.header();
    return (long) body.edges()
        + (header == null ? 0 : EVENTS_PER_COMMIT + header.lone().size() / LONE_PER_EVENT);
  }

  /** Returns the most edges that one commit has in a log of this size. */
  public long maxCommitEdges(long logBytes) {
    return LogWriter.maxBodyBytes(logBytes) / content.edgeBytes();
  }

  /** Returns the capacity that the largest commit of a log of this size needs. */
  public long leastCapacity(long logBytes) {
    long edges =
        maxCommitEdges(logBytes) + (content == CommitBody.Content.EVENTS ? EVENTS_PER_COMMIT : 0);
    return Memory.align(worstCase(edges, 0, 2 * edges, 1), Memory.PAGE);
  }

  /**
   * Returns the most that an arena grows if {@code edges} join what is buffered and all is flushed
   * as so many lists, wherever their vertices are.
   */
  long worstCase(long edges, long bufferedWords, long lists, int batchSlices) {
    long records = 2 * edges;
    long rounds = Math.ceilDiv(edges, (long) batchSlices * SortedBatch.SLICE_EDGES);
    long visits = Math.min(records, rounds * shards) + Math.min(lists, shards);
    long words =
        bufferedWords + records * Records.width(content == CommitBody.Content.WEIGHTED_EDGES);
    return Generation.worstCaseBytes(words, lists, visits) + eventBytes(edges);
  }

  /** Returns the most that the {@link EventLines} grow by. */
  long eventBytes(long edges) {
    return content == CommitBody.Content.EVENTS
        ? Math.ceilDiv(edges, EventLines.LEAST_PER_LINE) * Medium.XPLINE
        : 0;
  }
}
