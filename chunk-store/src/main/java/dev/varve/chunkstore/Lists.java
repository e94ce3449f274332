package dev.varve.chunkstore;

import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * The added, or the removed, lists of one direction of a run. Each is sorted and has an entry in
 * the index; a base run has one for every rank, and other runs only for the vertices that they
 * touch.
 *
 * <p>Methods that take an entry check what they read.
 */
public abstract sealed class Lists permits PlainLists, PackedLists {

  final Contents.Section section;
  final CheckedFile index;
  private final List<CheckedFile> chunkFiles;
  private final boolean weighted;

  private final SortedVertices sparse;

  Lists(
      Contents.Section section, CheckedFile index, List<CheckedFile> chunkFiles, boolean weighted) {
    this.section = section;
    this.index = index;
    this.chunkFiles = chunkFiles;
    this.weighted = weighted;
    sparse = new SortedVertices(section.entries(), this::vertex);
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
    return sparse.place(vertex);
  }

  /**
   * Tells which of the 64 vertices in a word of a bitmap have an entry, unless the lists are dense.
   */
  public long present(int word) {
    return sparse.word(word);
  }

  public abstract int degree(int entry);

  /** Returns the address of an entry's weights, if the lists are {@link #weighted}. */
  public abstract long weights(int entry);

  /**
   * Returns the place of {@code neighbor} in an entry's list, or -1. It reads only what it probes.
   */
  public abstract int find(int entry, int neighbor);

  /** Returns the weight at a place in an entry's list: 1 if the lists have none. */
  public abstract double weight(int entry, int place);

  /** Returns what gives an entry's neighbours in turn. It is not asked for more than there are. */
  public abstract IntSupplier cursor(int entry);

  /**
   * Writes the neighbours of some entries one after the other, as ints; and their weights, unless
   * that address is 0.
   */
  public abstract void copy(int from, int to, long neighbors, long weights);

  /** Puts the degrees of some entries at the front of an array. */
  public void degrees(int from, int to, int[] into) {
    for (int entry = from; entry < to; entry++) {
      into[entry - from] = degree(entry);
    }
  }

  /** Returns the number of the stripe that has an entry's list, which is in one. */
  public abstract int stripeOf(int entry);

  /** Returns where in that stripe the list starts. */
  public abstract long offsetOf(int entry);

  /** Returns the size of the index and of the tables beside it. */
  public abstract long tableBytes(boolean withWeights);

  /** Returns the size of a stripe's weights, in whole pages. */
  public abstract long weightBytes(Stripe stripe);

  /** Appends the list of a vertex, if it has one, with {@code flag} joined to each neighbour. */
  void appendTo(Records records, int vertex, int flag) {
    int entry = entry(vertex);
    int degree = entry < 0 ? 0 : degree(entry);
    if (degree == 0) {
      return;
    }
    if (flag == 0 && !records.weighted() && this instanceof PlainLists plain) {
      records.append(plain.neighbors(entry), degree);
      return;
    }
    IntSupplier neighbors = cursor(entry);
    long weights = weighted ? weights(entry) : 0;
    for (long i = 0; i < degree; i++) {
      records.add(
          neighbors.getAsInt() | flag, weighted ? Memory.getDouble(weights + i * Double.BYTES) : 0);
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

  /** Returns the vertex whose list is number {@code slot} in the order of the stripes. */
  public int slot(int slot) {
    return slot;
  }

  int intAt(long table, int number) {
    return Memory.getInt(index.address(table + (long) number * Integer.BYTES, Integer.BYTES));
  }
}
