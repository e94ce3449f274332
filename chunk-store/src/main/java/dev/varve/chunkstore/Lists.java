package dev.varve.chunkstore;

import static java.util.Objects.requireNonNull;

import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The added, or the removed, lists of one direction of a run. Each is sorted and has an entry in
 * the index; a base run has one for every rank, and other runs only for the vertices that they
 * touch.
 *
 * <p>Methods that take an entry check what they read. Passes over everything call {@link #load} for
 * each stripe, and then use the raw addresses, with {@link IndexEntry}.
 */
public final class Lists {
  /** A search of the index takes as long as making {@link Presence} for this many vertices. */
  private static final int VERTICES_PER_SEARCH = 512;

  private final Contents.Section section;
  private final CheckedFile index;
  private final List<CheckedFile> chunkFiles;
  private final boolean weighted;
  private final Map<Stripe, Block> hugePages = new ConcurrentHashMap<>();
  private volatile @Nullable Presence presence;

  Lists(
      Contents.Section section, CheckedFile index, List<CheckedFile> chunkFiles, boolean weighted) {
    this.section = section;
    this.index = index;
    this.chunkFiles = chunkFiles;
    this.weighted = weighted;
  }

  public int entries() {
    return section.entries();
  }

  /** Returns the sum of all degrees. */
  public long records() {
    return section.records();
  }

  /** Tells whether the lists have weights. Removed lists never do. */
  public boolean weighted() {
    return weighted;
  }

  /** Tells whether each entry has the number of its vertex. */
  public boolean isDense() {
    return section.verticesAt() < 0;
  }

  public int vertex(int entry) {
    return isDense() ? entry : intAt(section.verticesAt(), entry);
  }

  /** Returns the entry of a vertex, or -1. */
  public int entry(int vertex) {
    if (isDense()) {
      return vertex < entries() ? vertex : -1;
    }
    Presence known = presence;
    if (known != null) {
      return known.entry(vertex);
    }
    int entry = firstEntryFrom(vertex);
    return entry < entries() && vertex(entry) == vertex ? entry : -1;
  }

  /** Returns the first entry whose vertex is at least {@code vertex}, or {@link #entries}. */
  public int firstEntryFrom(int vertex) {
    int low = 0;
    for (int high = entries(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (vertex(middle) < vertex) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Calls {@link #expectManyLookups} if that costs less than it saves on so many. */
  void expectLookups(long lookups) {
    if (entries() > 0 && lookups * VERTICES_PER_SEARCH >= vertex(entries() - 1)) {
      expectManyLookups();
    }
  }

  /** Makes {@link #entry} take constant time, for a fifth of a byte per vertex. */
  public synchronized void expectManyLookups() {
    if (presence == null && !isDense()) {
      presence = new Presence(this);
    }
  }

  /**
   * Tells which of the 64 vertices in a word of a bitmap have an entry. Only after {@link
   * #expectManyLookups}, and unless the lists are dense.
   */
  public long present(int word) {
    return requireNonNull(presence).word(word);
  }

  /** Returns the checked address of an {@link IndexEntry}. */
  public long indexEntry(int entry) {
    return index.address(IndexEntry.at(section.indexAt(), entry), IndexEntry.BYTES);
  }

  public int degree(int entry) {
    return IndexEntry.degree(indexEntry(entry));
  }

  /** Returns the address of an entry's neighbours. */
  public long neighbors(int entry) {
    long at = indexEntry(entry);
    int degree = IndexEntry.degree(at);
    if (degree <= IndexEntry.INLINE) {
      return IndexEntry.inline(at);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(at));
    return file(stripe)
        .address(stripe.offset() + IndexEntry.offset(at), (long) degree * Integer.BYTES);
  }

  /** Returns the address of an entry's weights, if the lists are {@link #weighted}. */
  public long weights(int entry) {
    long at = indexEntry(entry);
    int degree = IndexEntry.degree(at);
    if (degree <= IndexEntry.INLINE) {
      return index.address(
          section.inlineWeightsAt() + (long) entry * IndexEntry.INLINE_WEIGHT_BYTES,
          IndexEntry.INLINE_WEIGHT_BYTES);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(at));
    return file(stripe)
        .address(stripe.weightsOffset() + 2L * IndexEntry.offset(at), (long) degree * Double.BYTES);
  }

  /**
   * Returns the place of {@code neighbor} in an entry's list, or -1. It reads only what it probes.
   */
  public int find(int entry, int neighbor) {
    long at = indexEntry(entry);
    int low = 0;
    for (int high = IndexEntry.degree(at); low < high; ) {
      int middle = (low + high) >>> 1;
      int found = neighborAt(at, middle);
      if (found == neighbor) {
        return middle;
      } else if (found < neighbor) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }

  /** Returns the weight at a place in an entry's list: 1 if the lists have none. */
  public double weight(int entry, int place) {
    if (!weighted) {
      return 1;
    }
    long at = indexEntry(entry);
    if (IndexEntry.degree(at) <= IndexEntry.INLINE) {
      return Memory.getDouble(weights(entry) + (long) place * Double.BYTES);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(at));
    long offset = stripe.weightsOffset() + 2L * IndexEntry.offset(at) + (long) place * Double.BYTES;
    return Memory.getDouble(file(stripe).address(offset, Double.BYTES));
  }

  /** Appends the list of a vertex, if it has one, with {@code flag} joined to each neighbour. */
  void appendTo(Records records, int vertex, int flag) {
    int entry = entry(vertex);
    int degree = entry < 0 ? 0 : degree(entry);
    if (degree == 0) {
      return;
    }
    long neighbors = neighbors(entry);
    if (flag == 0 && !records.weighted()) {
      records.append(neighbors, degree);
      return;
    }
    long weights = weighted ? weights(entry) : 0;
    for (long i = 0; i < degree; i++) {
      records.add(
          Memory.getInt(neighbors + i * Integer.BYTES) | flag,
          weighted ? Memory.getDouble(weights + i * Double.BYTES) : 0);
    }
  }

  /**
   * Returns the stripes. Except in a spill they come by rising level, and then in the order of
   * placing.
   */
  public List<Stripe> stripes() {
    return section.stripes();
  }

  public CheckedFile file(Stripe stripe) {
    return chunkFiles.get(stripe.file());
  }

  /** Returns how many lists are in stripes. */
  public long slots() {
    return stripes().isEmpty()
        ? 0
        : (long) stripes().getLast().firstSlot() + stripes().getLast().slots();
  }

  /** Returns the vertex whose list is number {@code slot} in chunk order. */
  public int slot(int slot) {
    return intAt(section.slotsAt(), slot);
  }

  /** The addresses of the index and of the tables beside it; 0 for one that is not there. */
  public record Tables(long index, long inlineWeights, long vertices, long slots) {}

  /** Checks the tables, without keeping more than a part of them in memory. */
  public Tables tables(boolean withWeights) {
    long entries = entries();
    long slots = slots();
    return new Tables(
        index.scan(section.indexAt(), entries * IndexEntry.BYTES),
        withWeights && weighted
            ? index.scan(section.inlineWeightsAt(), entries * IndexEntry.INLINE_WEIGHT_BYTES)
            : 0,
        isDense() ? 0 : index.scan(section.verticesAt(), entries * Integer.BYTES),
        slots == 0 ? 0 : index.scan(section.slotsAt(), slots * Integer.BYTES));
  }

  /**
   * Checks the neighbours of a stripe, and returns their address. A super vertex is copied to huge
   * pages, which the pages of a file need not be.
   */
  public long load(Stripe stripe) {
    file(stripe).load(stripe.offset(), stripe.bytes());
    return stripe.level() == Level.SUPER
        ? hugePages.computeIfAbsent(stripe, this::copyToHugePages).address()
        : file(stripe).uncheckedAddress(stripe.offset());
  }

  /** Checks the weights of a stripe, and returns their address. */
  public long loadWeights(Stripe stripe) {
    file(stripe).load(stripe.weightsOffset(), 2 * stripe.bytes());
    return file(stripe).uncheckedAddress(stripe.weightsOffset());
  }

  void close() {
    hugePages.values().forEach(Block::close);
  }

  private Block copyToHugePages(Stripe stripe) {
    Block copy = Block.allocate(Memory.align(stripe.bytes(), Block.HUGE_PAGE));
    Memory.copy(file(stripe).uncheckedAddress(stripe.offset()), copy.address(), stripe.bytes());
    return copy;
  }

  private int neighborAt(long entry, int place) {
    long offset = (long) place * Integer.BYTES;
    if (IndexEntry.degree(entry) <= IndexEntry.INLINE) {
      return Memory.getInt(IndexEntry.inline(entry) + offset);
    }
    Stripe stripe = stripes().get(IndexEntry.stripe(entry));
    return Memory.getInt(
        file(stripe).address(stripe.offset() + IndexEntry.offset(entry) + offset, Integer.BYTES));
  }

  private int intAt(long table, int number) {
    return Memory.getInt(index.address(table + (long) number * Integer.BYTES, Integer.BYTES));
  }
}
