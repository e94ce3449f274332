package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Contents;
import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunFiles;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.Stripe;
import dev.varve.chunkstore.events.SpilledEvents;
import dev.varve.core.Order;
import dev.varve.platform.Resources;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes the files of one run, a section at a time. Closing it unfinished leaves nothing behind.
 */
final class RunWriter implements AutoCloseable {

  private final RunFiles files;
  private final long id;
  private final Workers workers;
  private final List<Scratch> scratch;
  private final Resources resources = new Resources();
  private final Resources onFailure = new Resources();
  private final CheckedFileWriter index;
  private final List<CheckedFileWriter> chunkFiles = new ArrayList<>();
  private final List<Contents.Section> sections = new ArrayList<>();
  private int stripesWritten;
  private Order order = Order.AUTO;
  private boolean compressed;
  private int ranks = -1;
  private long rankOfIdAt;
  private long idOfRankAt;
  private SpilledEvents.@Nullable Header events;

  RunWriter(RunFiles files, long id, Workers workers, List<Scratch> scratch) {
    this.files = files;
    this.id = id;
    this.workers = workers;
    this.scratch = scratch;
    index = create(files.index(id), FileHeader.Kind.RUN_INDEX, id);
  }

  /** Without {@code rankOfId}, only some ids have a rank, and keep their order. */
  void writeRanking(Order order, @Nullable IntArray rankOfId, IntArray idOfRank) {
    this.order = order;
    ranks = (int) idOfRank.length();
    rankOfIdAt = rankOfId == null ? -1 : append(rankOfId);
    idOfRankAt = append(idOfRank);
  }

  void writeEvents(Function<CheckedFileWriter, SpilledEvents.Header> table) {
    events = table.apply(index);
  }

  void writeEmptySection() {
    sections.add(Contents.Section.EMPTY);
  }

  /**
   * Writes the next section.
   *
   * @param vertices the vertex of each entry, unless they are the same
   * @param order gives the entry to place at each position
   */
  void writeSection(
      Staging lists, @Nullable IntArray vertices, IntUnaryOperator order, Level lowest) {
    try (StripePacker placement = new StripePacker(lists, order, lowest)) {
      List<StripePacker.Plan> plans = placement.stripes();
      List<Stripe> stripes = claim(plans, lists.weighted());
      workers.forEach(
          plans.size(),
          (worker, i) -> {
            try (StagedLists staged = new StagedLists(lists)) {
              writeStripe(lists, staged, plans.get(i), stripes.get(i), i, scratch.get(worker));
            }
          });

      long inlineWeightsAt = inlineShortLists(lists);
      long verticesAt =
          vertices == null
              ? -1
              : index.append(vertices.address(), (long) lists.entries() * Integer.BYTES);
      long indexAt = index.append(lists.entry(0), (long) lists.entries() * IndexEntry.BYTES);
      long slotsAt = writeSlots(plans, vertices);
      sections.add(
          new Contents.Section(
              lists.entries(),
              lists.records(),
              verticesAt,
              indexAt,
              inlineWeightsAt,
              slotsAt,
              stripes));
    }
  }

  /** Writes the next section compressed. It has an entry for every vertex. */
  void writePackedSection(Staging lists) {
    compressed = true;
    try (PackedSection section = new PackedSection(lists, this)) {
      sections.add(section.write(workers, scratch, index));
    }
  }

  /** Ends the run and opens it. A durable one may be named in the manifest on return. */
  Run finish(Shape shape, int ids, int retired, long loops) {
    new Contents(
            ids,
            retired,
            loops,
            ranks,
            rankOfIdAt,
            idOfRankAt,
            chunkFiles.size(),
            sections,
            order,
            compressed,
            events)
        .write(index);
    chunkFiles.forEach(CheckedFileWriter::finish);
    index.finish();
    if (files.durable()) {
      files.syncDirectories();
    }
    Run run = new Run(files, id, shape);
    try (Resources unless = new Resources()) {
      unless.add(run, Run::release);
      if (files.durable()) {
        onFailure.keep();
      } else {
        onFailure.close(); // A temporary run loses its names now.
      }
      unless.keep();
      return run;
    }
  }

  @Override
  public void close() {
    try (onFailure) {
      resources.close();
    }
  }

  private CheckedFileWriter create(Path path, FileHeader.Kind kind, long fileId) {
    onFailure.add(path, files.disk()::delete);
    return resources.add(
        new CheckedFileWriter(files.disk(), path, kind, fileId, files.durable()),
        CheckedFileWriter::close);
  }

  private long append(IntArray table) {
    return index.append(table.address(), table.bytes());
  }

  private List<Stripe> claim(List<StripePacker.Plan> plans, boolean weighted) {
    List<Stripe> stripes = new ArrayList<>();
    int slot = 0;
    for (StripePacker.Plan plan : plans) {
      stripes.add(
          claim(
                  plan.level(),
                  plan.end(),
                  weighted ? 2 * Stripe.pages(plan.end()) : 0,
                  plan.count(),
                  plan.usedBytes())
              .from(slot));
      slot += plan.count();
    }
    return List.copyOf(stripes);
  }

  /** Deals the stripes out to the chunk files in turn. */
  synchronized Stripe claim(Level level, long end, long weightBytes, int slots, long usedBytes) {
    int file = stripesWritten % files.directories().size();
    if (file == chunkFiles.size()) {
      chunkFiles.add(create(files.chunks(id, file), FileHeader.Kind.CHUNKS, id + file));
    }
    stripesWritten++;
    long bytes = Stripe.pages(end);
    return new Stripe(
        level, file, chunkFiles.get(file).claim(bytes + weightBytes), bytes, 0, slots, usedBytes);
  }

  synchronized CheckedFileWriter chunkFile(Stripe stripe) {
    return chunkFiles.get(stripe.file());
  }

  private void writeStripe(
      Staging lists,
      StagedLists staged,
      StripePacker.Plan plan,
      Stripe stripe,
      int number,
      Scratch own) {
    CheckedFileWriter file = chunkFile(stripe);
    if (plan.level() == Level.SUPER) {
      int entry = plan.slots().get(plan.first());
      long list = staged.read(entry);
      copyOut(list, plan.end(), file, stripe.offset(), stripe.bytes(), own);
      if (lists.weighted()) {
        copyOut(
            list + plan.end(),
            2 * plan.end(),
            file,
            stripe.weightsOffset(),
            2 * stripe.bytes(),
            own);
      }
      IndexEntry.locate(lists.entry(entry), number, 0);
    } else {
      long total = lists.weighted() ? 3 * stripe.bytes() : stripe.bytes();
      long buffer = own.reserve(total);
      Memory.zero(buffer, total);
      gather(lists, staged, plan, number, buffer, buffer + stripe.bytes());
      file.write(stripe.offset(), buffer, total);
    }
  }

  private static void gather(
      Staging lists,
      StagedLists staged,
      StripePacker.Plan plan,
      int number,
      long neighbors,
      long weights) {
    long end = 0;
    for (int slot = plan.first(); slot < plan.first() + plan.count(); slot++) {
      int entry = plan.slots().get(slot);
      long bytes = (long) lists.degree(entry) * Integer.BYTES;
      long offset = plan.level().place(end, bytes);
      long list = staged.read(entry);
      Memory.copy(list, neighbors + offset, bytes);
      if (lists.weighted()) {
        Memory.copy(list + bytes, weights + 2 * offset, 2 * bytes);
      }
      IndexEntry.locate(lists.entry(entry), number, (int) offset);
      end = offset + bytes;
    }
  }

  /** Writes {@code bytes} from {@code source}, and zeros after them up to {@code padded}. */
  private static void copyOut(
      long source, long bytes, CheckedFileWriter file, long offset, long padded, Scratch own) {
    long whole = bytes & -Memory.PAGE;
    file.write(offset, source, whole);
    long rest = own.reserve(2L * Memory.PAGE);
    Memory.zero(rest, padded - whole);
    Memory.copy(source + whole, rest, bytes - whole);
    file.write(offset + whole, rest, padded - whole);
  }

  /** Moves lists of one or two into their entries, and returns where their weights went. */
  private long inlineShortLists(Staging lists) {
    long weightInts =
        lists.weighted()
            ? (long) lists.entries() * IndexEntry.INLINE_WEIGHT_BYTES / Integer.BYTES
            : 0;
    try (IntArray weights = new IntArray(weightInts);
        StagedLists staged = new StagedLists(lists)) {
      for (int entry = 0; entry < lists.entries(); entry++) {
        int degree = lists.degree(entry);
        if (degree <= IndexEntry.INLINE) {
          long neighbors = staged.read(entry);
          if (lists.weighted()) {
            Memory.copy(
                neighbors + (long) degree * Integer.BYTES,
                weights.address() + (long) entry * IndexEntry.INLINE_WEIGHT_BYTES,
                (long) degree * Double.BYTES);
          }
          int first = degree > 0 ? Memory.getInt(neighbors) : 0;
          int second = degree > 1 ? Memory.getInt(neighbors + Integer.BYTES) : 0;
          IndexEntry.embed(lists.entry(entry), first, second);
        }
      }
      return append(weights);
    }
  }

  private long writeSlots(List<StripePacker.Plan> plans, @Nullable IntArray vertices) {
    try (IntArray table = new IntArray(plans.stream().mapToLong(StripePacker.Plan::count).sum())) {
      long next = 0;
      for (StripePacker.Plan plan : plans) {
        for (int slot = plan.first(); slot < plan.first() + plan.count(); slot++) {
          int entry = plan.slots().get(slot);
          table.set(next++, vertices == null ? entry : vertices.get(entry));
        }
      }
      return append(table);
    }
  }
}
