package dev.varve.chunkstore.write;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Presence;
import dev.varve.chunkstore.Stripe;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Workers;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A section of a run whose lists come from several threads and in any order. Each goes straight
 * into a stripe, so nothing is staged, and only the index is sorted at the end. No gap in a chunk
 * is filled, which suits a spill.
 */
final class StreamedSection implements AutoCloseable {
  /** Each thread has a stripe of each level in memory, of this size unless a chunk is larger. */
  private static final int STRIPE_BYTES = 512 << 10;

  /** An entry waits as its vertex, an {@link IndexEntry}, and the weights of a list inside that. */
  private static final int ENTRY_AT = Integer.BYTES;

  private static final int WEIGHTS_AT = ENTRY_AT + IndexEntry.BYTES;
  private static final int ENTRIES_PER_BLOCK = 1 << 14;

  private final RunWriter run;
  private final boolean weighted;
  private final int waitingBytes;
  private final List<Writer> writers;

  /** By number, and null until written. They do not know their first slot yet. */
  private final List<@Nullable Stripe> stripes = new ArrayList<>();

  StreamedSection(RunWriter run, boolean weighted, int workers) {
    this.run = run;
    writers = Stream.generate(Writer::new).limit(workers).toList();
    this.weighted = weighted;
    waitingBytes = WEIGHTS_AT + (weighted ? IndexEntry.INLINE_WEIGHT_BYTES : 0);
  }

  /** Adds a sorted list, unless it is empty. */
  void add(int worker, int vertex, Records list) {
    writers.get(worker).add(vertex, list);
  }

  /** Writes the rest, and the index of vertices below {@code ids}. */
  void finish(int ids, Workers workers) {
    writers.forEach(writer -> writer.open.values().forEach(OpenStripe::write));
    List<Stripe> numbered = new ArrayList<>();
    int[] nextSlot = new int[stripes.size()];
    int slots = 0;
    for (Stripe stripe : stripes) {
      nextSlot[numbered.size()] = slots;
      numbered.add(requireNonNull(stripe).from(slots));
      slots += stripe.slots();
    }
    int entries = writers.stream().mapToInt(writer -> writer.entries).sum();
    long[] present = new long[entries == 0 ? 0 : ids / Long.SIZE + 1];
    writers.forEach(
        writer ->
            writer.forEach(
                at -> present[Memory.getInt(at) / Long.SIZE] |= 1L << Memory.getInt(at)));
    Presence presence = new Presence(present);
    try (IntArray vertices = new IntArray(entries);
        IntArray index = new IntArray((long) entries * IndexEntry.BYTES / Integer.BYTES);
        IntArray weights =
            new IntArray((long) entries * (waitingBytes - WEIGHTS_AT) / Integer.BYTES);
        IntArray slotTable = new IntArray(slots)) {
      LongConsumer enter =
          at -> {
            int entry = presence.entry(Memory.getInt(at));
            vertices.set(entry, Memory.getInt(at));
            IndexEntry.copy(at + ENTRY_AT, IndexEntry.at(index.address(), entry));
            if (IndexEntry.degree(at + ENTRY_AT) > IndexEntry.INLINE) {
              slotTable.set(nextSlot[IndexEntry.stripe(at + ENTRY_AT)]++, Memory.getInt(at));
            } else if (weighted) {
              Memory.copy(
                  at + WEIGHTS_AT,
                  weights.address() + (long) entry * IndexEntry.INLINE_WEIGHT_BYTES,
                  IndexEntry.INLINE_WEIGHT_BYTES);
            }
          };
      workers.forEach(writers.size(), (_, i) -> writers.get(i).forEach(enter));
      run.endSection(
          new RunWriter.Tables(vertices, index, weights, slotTable),
          writers.stream().mapToLong(writer -> writer.records).sum(),
          List.copyOf(numbered));
    }
  }

  @Override
  public void close() {
    for (Writer writer : writers) {
      writer.blocks.forEach(Block::close);
      writer.open.values().forEach(stripe -> stripe.memory.close());
    }
  }

  private synchronized int nextStripe() {
    stripes.add(null);
    return stripes.size() - 1;
  }

  private synchronized void written(int number, Stripe stripe) {
    stripes.set(number, stripe);
  }

  /** Takes the lists of one thread. */
  private final class Writer {
    private final Map<Level, OpenStripe> open = new EnumMap<>(Level.class);
    private final List<Block> blocks = new ArrayList<>();
    private long next;
    private int entries;
    private long records;

    void add(int vertex, Records list) {
      int degree = list.size();
      if (degree == 0) {
        return;
      }
      if (entries++ % ENTRIES_PER_BLOCK == 0) {
        blocks.add(Block.allocate((long) ENTRIES_PER_BLOCK * waitingBytes));
        next = blocks.getLast().address();
      }
      Memory.putInt(next, vertex);
      IndexEntry.stage(next + ENTRY_AT, degree, 0);
      if (degree <= IndexEntry.INLINE) {
        Staging.copy(list, IndexEntry.inline(next + ENTRY_AT), next + WEIGHTS_AT);
      } else {
        open.computeIfAbsent(Level.of(degree), OpenStripe::new).add(list, next + ENTRY_AT);
      }
      next += waitingBytes;
      records += degree;
    }

    private void forEach(LongConsumer visitor) {
      for (int entry = 0; entry < entries; entry++) {
        visitor.accept(
            blocks.get(entry / ENTRIES_PER_BLOCK).address()
                + (long) (entry % ENTRIES_PER_BLOCK) * waitingBytes);
      }
    }
  }

  /** The stripe that one thread is filling on one level. */
  private final class OpenStripe {
    private final Level level;
    private final Scratch memory = new Scratch();
    private long capacity;
    private long address;
    private int number;
    private int slots;
    private long end;
    private long used;

    OpenStripe(Level level) {
      this.level = level;
    }

    void add(Records list, long entry) {
      long bytes = (long) list.size() * Integer.BYTES;
      if (level == Level.SUPER || level.place(end, bytes) + bytes > capacity) {
        write();
        number = nextStripe();
        capacity =
            level == Level.SUPER ? Stripe.pages(bytes) : Math.max(STRIPE_BYTES, level.chunkBytes());
        address = memory.reserve(weighted ? 3 * capacity : capacity);
      }
      long offset = level.place(end, bytes);
      pad(offset);
      Staging.copy(list, address + offset, address + capacity + 2 * offset);
      IndexEntry.locate(entry, number, (int) offset);
      end = offset + bytes;
      used += bytes;
      slots++;
    }

    void write() {
      if (slots > 0) {
        pad(Stripe.pages(end));
        written(
            number,
            run.writeStripe(level, address, weighted ? address + capacity : 0, end, slots, used));
      }
      slots = 0;
      end = 0;
      used = 0;
    }

    private void pad(long offset) {
      if (offset > end) {
        Memory.zero(address + end, offset - end);
        if (weighted) {
          Memory.zero(address + capacity + 2 * end, 2 * (offset - end));
        }
      }
    }
  }
}
