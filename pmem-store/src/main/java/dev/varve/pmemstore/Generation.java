package dev.varve.pmemstore;

import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.media.Region;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.IntTable;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import dev.varve.platform.memory.Slab;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One filling of the arenas, with its index. Each shard is appended to by one thread at a time, and
 * the caller keeps reads of {@link #head} apart from that.
 *
 * <p>It lives until its last user releases it. If its arenas are needed before, it {@link #moveTo
 * moves} to a file, where every line keeps its offset.
 */
public final class Generation {
  /** The least that a line holds of fragments, allowing for one that is split and for a gap. */
  private static final int LEAST_WORDS_PER_LINE = 56;

  /** Lines are read this many bytes at a time, which stay in the second cache. */
  private static final int PIECE = 64 << 10;

  /** They are copied this many at a time. */
  private static final int LARGE_PIECE = 1 << 20;

  /** Is shown the records of a fragment, which stay at {@code address} during the call. */
  @FunctionalInterface
  public interface FragmentVisitor {
    void visit(int local, long address, int words);
  }

  final Layout layout;
  final IntTable[] heads;
  final LineRanges[] stretches;
  final int[] lines;
  final AtomicLongArray tails;
  final long[] synced;
  final @Nullable DamageException[] damage;

  final EventLines events;
  private final long id;
  private final Arenas arenas;
  private final List<Slab> slabs;
  private final Region[] regionOfShard;

  /** Held for reading while a shard is read, and for writing while it moves. */
  private final StampedLock[] moving;

  private final Consumer<Arenas> onVacant;
  private final RefCount users = new RefCount(this::free);
  private volatile @Nullable Moved moved;

  /** The file that the generation has moved to, and the address of each arena in it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Moved(Block mapping, long[] arenas) {}

  /**
   * Starts an empty generation, whose first user is the caller. {@code onVacant} gets the arenas
   * back.
   */
  public Generation(long id, Arenas arenas, Layout layout, Consumer<Arenas> onVacant) {
    this.onVacant = onVacant;
    moving = new StampedLock[layout.shards()];
    Arrays.setAll(moving, _ -> new StampedLock());
    this.id = id;
    this.arenas = arenas;
    this.layout = layout;
    slabs = layout.nodes().stream().map(Slab::new).toList();
    heads = new IntTable[layout.shards()];
    stretches = new LineRanges[layout.shards()];
    regionOfShard = new Region[layout.shards()];
    for (int shard = 0; shard < heads.length; shard++) {
      heads[shard] = new IntTable(slabs.get(arenaOf(shard)));
      stretches[shard] = new LineRanges(slabs.get(arenaOf(shard)));
      regionOfShard[shard] = arenas.region(arenaOf(shard));
    }
    events = new EventLines(this, layout.eventShard());
    lines = new int[layout.shards()];
    damage = new DamageException[layout.shards()];
    tails = new AtomicLongArray(layout.arenas());
    synced = new long[layout.arenas()];
  }

  /**
   * Returns the most that an arena grows if {@code words} of records go into it as {@code lists}
   * lists, during {@code visits} visits to shards, and it is then persisted.
   */
  public static long worstCaseBytes(long words, long lists, long visits) {
    long withHeaders = words + lists * Line.FRAGMENT_HEADER_BYTES / Integer.BYTES;
    return (Math.ceilDiv(withHeaders, LEAST_WORDS_PER_LINE) + visits) * Line.BYTES + Memory.PAGE;
  }

  public long id() {
    return id;
  }

  public Arenas arenas() {
    return arenas;
  }

  /** Returns the events, of a store that keeps time. */
  public EventLines events() {
    return events;
  }

  /** Tells whether a shard has lost no lines to damage. */
  public boolean isWhole(int shard) {
    return damage[shard] == null;
  }

  public int arenaOf(int shard) {
    return layout.arenaOf().applyAsInt(shard);
  }

  /**
   * Returns the length of each arena. While no shard is being appended to, all below is written.
   */
  public long[] tails() {
    return IntStream.range(0, tails.length()).mapToLong(tails::get).toArray();
  }

  public long bytes() {
    return Arrays.stream(tails()).sum();
  }

  /** Tells whether each arena can grow by its entry in {@code bytes}. */
  public boolean hasRoom(long[] bytes) {
    return IntStream.range(0, bytes.length)
        .allMatch(arena -> tails.get(arena) + bytes[arena] <= arenas.capacity());
  }

  /** Tells whether any arena is more than half full. */
  public boolean isHalfFull() {
    return Arrays.stream(tails()).anyMatch(tail -> tail > arenas.capacity() / 2);
  }

  /** Claims the medium's space for such growth, so that appending cannot run out. */
  public void reserve(long[] bytes) {
    for (int arena = 0; arena < tails.length(); arena++) {
      arenas.region(arena).reserve(tails.get(arena) + bytes[arena]);
    }
  }

  /**
   * Makes all lines durable. Each arena is first padded to a whole page, so that the next line
   * shares no write unit with durable data on any medium.
   */
  public void persist() {
    for (int arena = 0; arena < tails.length(); arena++) {
      long tail = tails.get(arena);
      long padding = Memory.align(tail, Memory.PAGE) - tail;
      if (padding > 0) {
        pad(arenas.region(arena), tail, padding);
        tails.set(arena, tail + padding);
      }
      arenas.region(arena).sync(synced[arena], tail + padding);
      synced[arena] = tail + padding;
    }
  }

  /** Returns what the manifest needs to find the generation as it was last persisted. */
  public GenerationState state() {
    return new GenerationState(
        id,
        arenas.fileId(),
        arenas.capacity(),
        Arrays.stream(synced).boxed().toList(),
        Arrays.stream(lines).boxed().toList());
  }

  /** Removes the extents that were reserved and never used. */
  public void trim() {
    for (int arena = 0; arena < tails.length(); arena++) {
      arenas.region(arena).shrinkTo(tails.get(arena));
    }
  }

  /**
   * Keeps a shard from moving. {@link #head} and {@link #read} come between this and {@link
   * #endRead}.
   */
  public long beginRead(int shard) {
    return moving[shard].readLock();
  }

  public void endRead(int shard, long stamp) {
    moving[shard].unlockRead(stamp);
  }

  /** Returns the newest fragment of a vertex. */
  public int head(int shard, int local) {
    requireWhole(shard);
    return heads[shard].get(local);
  }

  /** Tells whether all of the chain that starts at {@code head} was written below {@code tail}. */
  public static boolean isBelow(int head, long tail) {
    return head == 0 || Line.offset(head) < tail;
  }

  /**
   * Appends the records of the chain that starts at {@code head}, oldest first. Returns how many of
   * their words were written before the arena had the length {@code tail}.
   *
   * @param newer how many words at the end of {@code into} are newer still, and so move behind them
   */
  public int read(int shard, int head, long tail, Records into, int newer) {

    int total = 0;
    int later = 0;
    for (int name = head; name != 0; ) {
      long fragment = address(shard, Line.offset(name));
      total = Math.addExact(total, Line.words(fragment));
      later += Line.offset(name) < tail ? 0 : Line.words(fragment);
      name = Line.previous(fragment);
    }
    int at = into.extend(total) - newer + total;
    into.move(at - total, at, newer);
    for (int name = head; name != 0; ) {
      long fragment = address(shard, Line.offset(name));
      at -= Line.words(fragment);
      into.put(at, Line.records(fragment), Line.words(fragment));
      name = Line.previous(fragment);
    }
    return total - later;
  }

  /** Counts the words of the chain that starts at {@code head}, but stops once they are enough. */
  public int words(int shard, int head, int enough) {
    int words = 0;
    for (int name = head; name != 0 && words < enough; ) {
      long fragment = address(shard, Line.offset(name));
      words += Line.words(fragment);
      name = Line.previous(fragment);
    }
    return words;
  }

  /** Returns where an offset of a shard's arena can be read, until {@link #endRead}. */
  long address(int shard, long offset) {
    Moved file = moved;
    return file == null
        ? regionOfShard[shard].address(offset)
        : file.arenas[arenaOf(shard)] + offset;
  }

  /** Visits the fragments of a shard that lie below {@code tail}, oldest first. */
  public void forEachFragment(int shard, long tail, Scratch scratch, FragmentVisitor visitor) {
    requireWhole(shard);
    long stamp = beginRead(shard);
    try {
      visitLines(shard, tail, scratch, visitor);
    } finally {
      endRead(shard, stamp);
    }
    Moved file = moved;
    if (file != null) {
      file.mapping.evict();
    }
  }

  private void visitLines(int shard, long tail, Scratch scratch, FragmentVisitor visitor) {
    LineRanges own = stretches[shard];
    for (int i = 0; own.has(i, tail); i++) {
      for (long offset = own.start(i), end = own.end(i); offset < end; offset += PIECE) {
        long bytes = Math.min(PIECE, end - offset);
        // A copy keeps a file out of the resident set, and is in the cache when it is read.
        long copy = scratch.reserve(PIECE);
        readLines(arenaOf(shard), offset, copy, bytes);
        for (long line = copy; line < copy + bytes; line += Line.BYTES) {
          visit(line, visitor);
        }
      }
    }
  }

  /** Returns how many shards lost lines to damage. */
  public int damagedShards() {
    return (int) Arrays.stream(damage).filter(Objects::nonNull).count();
  }

  /** Copies the lines of an earlier state to arenas in ordinary files, durably and unchecked. */
  public void copyTo(GenerationState state, Arenas target) {
    for (int arena = 0; arena < state.tails().size(); arena++) {
      long tail = state.tails().get(arena);
      Region to = target.region(arena);
      to.reserve(tail);
      copy(arena, tail, to::write);
      to.sync(0, tail);
    }
  }

  /**
   * Copies the lines and the index to a temporary file, and gives up the arenas and the memory. No
   * line may be added any more. Readers go on meanwhile.
   */
  public void moveTo(Disk disk, Path path) {
    long[] starts = new long[tails.length()];
    IntTable[] movedHeads = new IntTable[heads.length];
    LineRanges[] movedStretches = new LineRanges[heads.length];
    try (Resources onFailure = new Resources()) {
      Block mapping;
      try (Resources resources = new Resources()) {
        resources.add(path, disk::delete);
        DiskFile file = resources.add(disk.create(path), DiskFile::close);
        long[] end = {Memory.PAGE}; // To a table, a page at 0 is none.
        file.fill(end[0]);
        for (int arena = 0; arena < starts.length; arena++) {
          long start = end[0];
          copy(
              arena,
              tails.get(arena),
              (offset, address, bytes) -> file.write(start + offset, address, bytes));
          starts[arena] = start;
          end[0] += tails.get(arena);
        }
        LongUnaryOperator store =
            page -> {
              file.write(end[0], page, Memory.PAGE);
              end[0] += Memory.PAGE;
              return end[0] - Memory.PAGE;
            };
        Arrays.setAll(movedHeads, shard -> heads[shard].moved(store));
        Arrays.setAll(movedStretches, shard -> stretches[shard].moved(store));
        mapping = onFailure.add(file.map(), Block::close);
      }
      LongUnaryOperator address = offset -> mapping.address() + offset;
      Arrays.setAll(movedHeads, shard -> movedHeads[shard].moved(address));
      Arrays.setAll(movedStretches, shard -> movedStretches[shard].moved(address));
      moved = new Moved(mapping, Arrays.stream(starts).map(address).toArray());
      onFailure.keep();
    }
    leaveMemory(movedHeads, movedStretches);
  }

  /** Adds a user, unless the last one has gone. */
  public boolean tryRetain() {
    return users.tryRetain();
  }

  /** Adds a user on behalf of one that it has. */
  public Generation retain() {
    users.retain();
    return this;
  }

  public void release() {
    users.release();
  }

  /** Once a shard's lock has been taken here, no reader of it is left in the arenas. */
  private void leaveMemory(IntTable[] movedHeads, LineRanges[] movedStretches) {
    for (int shard = 0; shard < heads.length; shard++) {
      long stamp = moving[shard].writeLock();
      heads[shard] = movedHeads[shard];
      stretches[shard] = movedStretches[shard];
      moving[shard].unlockWrite(stamp);
    }
    slabs.forEach(Slab::close);
    onVacant.accept(arenas);
  }

  private void free() {
    slabs.forEach(Slab::close);
    Moved file = moved;
    if (file == null) {
      onVacant.accept(arenas);
    } else {
      file.mapping.close();
    }
  }

  @FunctionalInterface
  private interface LineSink {
    void write(long offset, long address, long bytes);
  }

  private void copy(int arena, long tail, LineSink sink) {
    try (Block piece = Block.allocate(Math.min(tail, LARGE_PIECE))) {
      for (long offset = 0; offset < tail; offset += LARGE_PIECE) {
        long bytes = Math.min(LARGE_PIECE, tail - offset);
        long stamp = beginRead(0);
        try {
          readLines(arena, offset, piece.address(), bytes);
        } finally {
          endRead(0, stamp);
        }
        sink.write(offset, piece.address(), bytes);
      }
    }
  }

  private void readLines(int arena, long offset, long target, long bytes) {
    Moved file = moved;
    if (file == null) {
      arenas.region(arena).read(offset, target, bytes);
    } else {
      Memory.copy(file.arenas[arena] + offset, target, bytes);
    }
  }

  /** Links, seals and writes staged lines of one shard. */
  void append(int shard, long staged, int count) {
    long bytes = (long) count * Line.BYTES;
    long start = tails.getAndAdd(arenaOf(shard), bytes);
    for (long done = 0; done < bytes; done += Line.BYTES) {
      link(heads[shard], staged + done, start + done);
    }
    Line.seal(staged, count, id, start);
    for (long done = 0; shard == layout.eventShard() && done < bytes; done += Line.BYTES) {
      events.note(staged + done, start + done);
    }
    lines[shard] += count;
    stretches[shard].add(start, count);
    regionOfShard[shard].write(start, staged, bytes);
    regionOfShard[shard].drain();
  }

  private static void link(IntTable heads, long line, long offset) {
    for (long at = Line.firstFragment(line), end = Line.end(line); at < end; at = Line.next(at)) {
      long head = heads.address(Line.local(at));
      Line.link(at, Memory.getInt(head));
      Memory.putInt(head, Line.name(offset + at - line));
    }
  }

  private static void visit(long line, FragmentVisitor visitor) {
    for (long at = Line.firstFragment(line), end = Line.end(line); at < end; at = Line.next(at)) {
      visitor.visit(Line.local(at), Line.records(at), Line.words(at));
    }
  }

  /** Reports the damage that a shard has lost lines to. */
  public void requireWhole(int shard) {
    DamageException lost = damage[shard];
    if (lost != null) {
      throw lost;
    }
  }

  private void pad(Region region, long offset, long bytes) {
    try (Block empty = Block.allocate(bytes)) {
      for (long done = 0; done < bytes; done += Line.BYTES) {
        Line.describe(empty.address() + done, Line.PADDING, Line.HEADER_BYTES);
      }
      Line.seal(empty.address(), (int) (bytes / Line.BYTES), id, offset);
      region.write(offset, empty.address(), bytes);
      region.drain();
    }
  }
}
