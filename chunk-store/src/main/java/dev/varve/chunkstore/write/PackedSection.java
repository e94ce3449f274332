package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Contents;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Stripe;
import dev.varve.chunkstore.packed.Gaps;
import dev.varve.chunkstore.packed.PackedIndex;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Workers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Compresses the staged lists of one direction of a base run, a stripe in each task. */
final class PackedSection implements AutoCloseable {
  /** A stripe ends with the group that takes it past so many neighbours and vertices. */
  private static final int STRIPE_WORK = Stripe.MAX_BYTES / Integer.BYTES;

  /** A group with fewer neighbours is not wide, whatever its gaps. */
  private static final int SURELY_NARROW = 1 << 13;

  private static final int WEIGHTS_AT_ONCE = 1 << 20;

  private final Staging lists;
  private final RunWriter writer;
  private final IntArray groups;
  private final IntArray wide;
  private final PackedIndex index;
  private final AtomicInteger wideGroups = new AtomicInteger();

  /** The first vertex of each stripe, and then the number of vertices. */
  private final IntArrayList cuts = IntArrayList.of(0);

  private final LongArrayList records = new LongArrayList();

  PackedSection(Staging lists, RunWriter writer) {
    this.lists = lists;
    this.writer = writer;
    long mayBeWide = cut();
    groups = new IntArray(PackedIndex.bytes(lists.entries()) / Integer.BYTES);
    wide = new IntArray(mayBeWide * PackedIndex.WIDE_BYTES / Integer.BYTES);
    index = new PackedIndex(groups.address(), wide.address());
  }

  /** Writes the stripes, and the index to its file. There is a scratch for each worker. */
  Contents.Section write(Workers workers, List<Scratch> scratch, CheckedFileWriter indexFile) {
    Stripe[] stripes = new Stripe[records.size()];
    workers.forEach(
        stripes.length,
        (worker, number) -> {
          try (StagedLists staged = new StagedLists(lists)) {
            stripes[number] = writeStripe(number, staged, scratch.get(worker));
          }
        });
    long wideAt =
        indexFile.append(wide.address(), (long) wideGroups.get() * PackedIndex.WIDE_BYTES);
    long groupsAt = indexFile.append(groups.address(), groups.bytes());
    return new Contents.Section(
        lists.entries(), records.longStream().sum(), -1, groupsAt, 0, wideAt, List.of(stripes));
  }

  @Override
  public void close() {
    groups.close();
    wide.close();
  }

  /** Returns how many groups may be wide. */
  private int cut() {
    int large = 0;
    long open = 0;
    for (int first = 0, end; first < lists.entries(); first = end) {
      end = first + Math.min(PackedIndex.GROUP, lists.entries() - first);
      long own = 0;
      for (int vertex = first; vertex < end; vertex++) {
        own += lists.degree(vertex);
      }
      large += own >= SURELY_NARROW ? 1 : 0;
      open += own;
      if (end == lists.entries() || open + end - cuts.getInt(cuts.size() - 1) >= STRIPE_WORK) {
        cuts.add(end);
        records.add(open);
        open = 0;
      }
    }
    return large;
  }

  private Stripe writeStripe(int number, StagedLists staged, Scratch scratch) {
    int from = cuts.getInt(number);
    int to = cuts.getInt(number + 1);
    long start =
        scratch.reserve(
            Gaps.mostBytes(records.getLong(number))
                + (long) Gaps.SLACK * (to - from)
                + 2 * Memory.PAGE);
    long[] bounds = new long[2 * (PackedIndex.GROUP + 1)];
    long end = start;
    long before = 0;
    for (long first = from; first < to; first += PackedIndex.GROUP) {
      for (int i = 0; i <= PackedIndex.GROUP; i++) {
        bounds[2 * i] = end - start;
        bounds[2 * i + 1] = before;
        int vertex = (int) first + i;
        if (i < PackedIndex.GROUP && first + i < to) {
          end = Gaps.write(staged.read(vertex), vertex, lists.degree(vertex), end);
          before += lists.degree(vertex);
        }
      }
      boolean isWide = PackedIndex.isWide(end - start - bounds[0], before - bounds[1]);
      index.write((int) first, number, bounds, isWide ? wideGroups.getAndIncrement() : -1);
    }
    long used = end - start;
    Memory.zero(end, Stripe.pages(used + Gaps.SLACK) - used);
    long weightBytes = lists.weighted() ? Stripe.pages(before * Double.BYTES) : 0;
    Stripe stripe =
        writer.claim(Level.PACKED, used + Gaps.SLACK, weightBytes, to - from, used).from(from);
    writer.chunkFile(stripe).write(stripe.offset(), start, stripe.bytes());
    if (lists.weighted()) {
      writeWeights(stripe, staged, scratch.reserve(WEIGHTS_AT_ONCE));
    }
    return stripe;
  }

  private void writeWeights(Stripe stripe, StagedLists staged, long buffer) {
    CheckedFileWriter file = writer.chunkFile(stripe);
    long offset = stripe.weightsOffset();
    long filled = 0;
    for (int vertex = stripe.firstSlot(); vertex < stripe.firstSlot() + stripe.slots(); vertex++) {
      long weights = staged.read(vertex) + (long) lists.degree(vertex) * Integer.BYTES;
      for (long end = weights + (long) lists.degree(vertex) * Double.BYTES; weights < end; ) {
        long bytes = Math.min(end - weights, WEIGHTS_AT_ONCE - filled);
        Memory.copy(weights, buffer + filled, bytes);
        weights += bytes;
        filled += bytes;
        if (filled == WEIGHTS_AT_ONCE) {
          file.write(offset, buffer, filled);
          offset += filled;
          filled = 0;
        }
      }
    }
    Memory.zero(buffer + filled, Stripe.pages(filled) - filled);
    file.write(offset, buffer, filled);
  }
}
