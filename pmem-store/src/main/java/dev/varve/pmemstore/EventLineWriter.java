package dev.varve.pmemstore;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.memory.Memory;

/** Packs events into {@link EventLines}. Nothing else is appended to the generation meanwhile. */
public final class EventLineWriter implements AutoCloseable {
  /** The bytes of a line that are left for events. */
  static final int ROOM = Line.BYTES - Line.HEADER_BYTES - Line.FRAGMENT_HEADER_BYTES;

  private static final int STAGED_LINES = 512;

  private final Generation generation;
  private final int shard;
  private final Block staging;
  private int lines;

  /** What the open line holds: a format's code or {@link EventLines#LONE}, and how many bytes. */
  private int code;

  private int used;

  public EventLineWriter(Generation generation, Block staging) {
    this.generation = generation;
    this.staging = staging;
    shard = generation.layout.eventShard();
  }

  /** Returns the memory that a writer needs. */
  public static Block allocate() {
    return Block.allocate((long) STAGED_LINES * Line.BYTES);
  }

  /** Adds events that lie one after the other, and puts their names into an array. */
  public void add(EventFormat format, long events, int count, int[] names, int first) {
    int bytes = format.bytes();
    for (int done = 0, piece; done < count; done += piece) {
      long at = room(format.code(), bytes);
      piece = Math.min(count - done, (ROOM - used) / bytes);
      Memory.copy(events + (long) done * bytes, at, (long) piece * bytes);
      long line = generation.tails.get(generation.arenaOf(shard)) / Line.BYTES + lines;
      for (int i = 0; i < piece; i++) {
        names[first + done + i] = (int) (line << EventLines.PLACE_BITS) + used / bytes + i;
      }
      used += piece * bytes;
    }
  }

  /** Adds a vertex that was added by itself. */
  public void addLone(int vertex) {
    Memory.putInt(room(EventLines.LONE, Integer.BYTES), vertex);
    used += Integer.BYTES;
  }

  /** Writes what is left. */
  @Override
  public void close() {
    endLine();
    writeLines();
  }

  /** Returns where the next item goes, in a line for such items. */
  private long room(int wanted, int bytes) {
    if (code != wanted || used + bytes > ROOM) {
      endLine();
    }
    code = wanted;
    return Line.records(Line.firstFragment(line())) + used;
  }

  private void endLine() {
    if (used == 0) {
      return;
    }
    long fragment = Line.firstFragment(line());
    for (int at = used; at < ROOM; at += Character.BYTES) {
      Memory.putChar(Line.records(fragment) + at, (char) 0);
    }
    Line.startFragment(fragment, code, Math.ceilDiv(used, Integer.BYTES));
    Line.describe(line(), shard, (int) (Line.next(fragment) - line()));
    used = 0;
    if (++lines == STAGED_LINES) {
      writeLines();
    }
  }

  private void writeLines() {
    if (lines > 0) {
      generation.append(shard, staging.address(), lines);
      lines = 0;
    }
  }

  private long line() {
    return staging.address() + (long) lines * Line.BYTES;
  }
}
