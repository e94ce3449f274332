package dev.varve.log;

import static java.util.Objects.requireNonNull;

import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Keys;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Scratch;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a frame of the log says.
 *
 * <pre>
 * 0 edges   4 the key mark after the commit   24 bytes of notes   28 notes, the edges, the new keys
 * </pre>
 *
 * The notes are the source positions, if there are any. The edges are source and target of each,
 * and then each one's weight if the store has any. In a store that keeps time the notes go on with
 * a {@link Header}, and each edge is an event in its {@link EventFormat}.
 *
 * @param start the log position of the first edge
 * @param newKeys that of the new keys
 */
public record CommitBody(
    Frame frame,
    int edges,
    KeyMark keys,
    Map<String, Long> positions,
    @Nullable Header header,
    long start,
    long newKeys) {
  private static final int FIXED_BYTES = 8 + KeyMark.BYTES;
  private static final Encoder NO_NOTES = new Encoder();
  private static final int EVENTS_AT_ONCE = 1 << 10;

  /** What the edges of a store's commits are. */
  public enum Content {
    EDGES,
    WEIGHTED_EDGES,
    EVENTS;

    /** Returns the least that an edge takes. */
    public int edgeBytes() {
      return this == EDGES ? Long.BYTES : 2 * Long.BYTES;
    }
  }

  /** What a commit of events says of them all; see {@link CommitEdges.Events}. */
  public record Header(EventFormat format, List<Integer> lone, EventState state) {}

  /** Returns the size of a body whose edges take so many bytes. */
  public static long bytes(
      long edgeBytes, long keyBytes, Map<String, Long> positions, @Nullable Header header) {
    return FIXED_BYTES + notes(positions, header).length() + edgeBytes + keyBytes;
  }

  /** Returns the size of the body of some events. */
  public static long bytes(CommitEdges events, long keyBytes, Map<String, Long> positions) {
    return bytes(
        (long) events.count() * events.format().bytes(), keyBytes, positions, header(events));
  }

  /** Writes the body of a commit that took the keys from {@code before} to {@code after}. */
  public static void write(
      LogWriter log,
      CommitEdges edges,
      Keys keys,
      KeyMark before,
      KeyMark after,
      Map<String, Long> positions) {
    Encoder notes = notes(positions, header(edges));
    log.put(new Encoder().put(edges.count()).put(after).put(notes.length()).bytes());
    log.put(notes.bytes());
    CommitEdges.Events events = edges.events();
    long[] weights = edges.weights();
    if (events != null) {
      write(log, edges, events);
    } else {
      log.put(edges.ids(), 2 * edges.count());
      if (weights != null) {
        log.put(weights, edges.count());
      }
    }
    keys.encode(before, after, log::put);
  }

  /** Reads all but the edges and the new keys. */
  public static CommitBody read(Ring ring, Frame frame, Content content, Scratch spare) {
    Decoder fixed = decoder(ring, frame.body(), FIXED_BYTES, spare);
    int edges = fixed.int32();
    KeyMark keys = fixed.mark();
    int noteBytes = fixed.int32();
    if (edges < 0
        || noteBytes < 0
        || FIXED_BYTES + (long) noteBytes + (long) edges * content.edgeBytes()
            > frame.bodyBytes()) {
      throw ring.damage(frame.position(), "a commit does not fit its frame");
    }
    Map<String, Long> positions = Map.of();
    Header header = null;
    if (noteBytes > 0) {
      Decoder notes = decoder(ring, frame.body() + FIXED_BYTES, noteBytes, spare);
      positions = notes.positions();
      if (content == Content.EVENTS) {
        header =
            new Header(EventFormat.of(notes.int32()), notes.list(notes::int32), notes.events());
      }
    }
    long start = frame.body() + FIXED_BYTES + noteBytes;
    long each = header != null ? header.format.bytes() : content.edgeBytes();
    return new CommitBody(frame, edges, keys, positions, header, start, start + edges * each);
  }

  /** Returns the log position of the first weight, in a weighted store without time. */
  public long weights() {
    return start + (long) edges * Long.BYTES;
  }

  /** Returns the address of some of its events, which may be that of a copy in {@code spare}. */
  public long events(Ring ring, int first, int count, Scratch spare) {
    long each = requireNonNull(header).format.bytes();
    return ring.address(start + first * each, count * each, spare.reserve(count * each));
  }

  /** Returns the state of the events after this commit, given that before it. */
  public EventState advance(EventState before) {
    return header == null ? before : header.state.after(before);
  }

  /** Gives the keys that came with this commit back to {@code target}. */
  public void replayKeys(Ring ring, Keys target, Scratch spare) {
    long bytes = frame.body() + frame.bodyBytes() - newKeys;
    if (bytes > 0) {
      target.replay(keys, ring.address(newKeys, bytes, spare.reserve(bytes)));
    }
  }

  private static void write(LogWriter log, CommitEdges edges, CommitEdges.Events events) {
    EventFormat format = edges.format();
    int[] ids = edges.ids();
    try (Block piece =
        Block.allocate((long) Math.min(EVENTS_AT_ONCE, edges.count()) * format.bytes())) {
      for (int i = 0; i < edges.count(); ) {
        long at = piece.address();
        for (int end = Math.min(edges.count(), i + EVENTS_AT_ONCE);
            i < end;
            i++, at += format.bytes()) {
          format.put(
              at, ids[2 * i], ids[2 * i + 1], events.times()[i], edges.weight(i), events.kind(i));
        }
        log.put(piece.address(), (int) (at - piece.address()));
      }
    }
  }

  private static @Nullable Header header(CommitEdges edges) {
    CommitEdges.Events events = edges.events();
    return events == null ? null : new Header(edges.format(), events.lone(), events.state());
  }

  private static Encoder notes(Map<String, Long> positions, @Nullable Header header) {
    if (header == null) {
      return positions.isEmpty() ? NO_NOTES : new Encoder().put(positions);
    }
    Encoder notes = new Encoder().put(positions).put(header.format.code());
    return notes.putAll(header.lone, notes::put).put(header.state);
  }

  private static Decoder decoder(Ring ring, long position, int bytes, Scratch spare) {
    return new Decoder(Memory.buffer(ring.address(position, bytes, spare.reserve(bytes)), bytes));
  }
}
