package dev.varve.chunkstore.history;

import dev.varve.platform.memory.IntArray;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An int for each id, 0 at first. While few ids have one it is a hash table, so that a small change
 * costs nothing for each vertex of a large graph; then it becomes an array. Threads may change it
 * at once, but not for the same id.
 */
public final class IdTable implements AutoCloseable {
  /** Hashing and sorting an id takes about as long as clearing and passing this many entries. */
  private static final int IDS_PER_HASHED = 64;

  /** A table of this size is cheaper than any array. */
  private static final int ALWAYS_HASHED = 16;

  /** A pass over the arenas meets the ids that are equal modulo this together. */
  private static final int SHARDS = 256;

  private final int ids;

  /** How far apart consecutive ids lie in the array. Above 1, those of a shard lie together. */
  private final int stride;

  private volatile @Nullable IntArray array;

  /** The place in {@link #values} of each id that has one, until there is an array. */
  private final Int2IntOpenHashMap places;

  private int[] values;

  /** Creates a table for the ids below {@code ids}. */
  public IdTable(int ids) {
    this(ids, (ids / SHARDS + 1) | 16, new Int2IntOpenHashMap());
    places.defaultReturnValue(-1);
  }

  private IdTable(int ids, int stride, Int2IntOpenHashMap places) {
    this.ids = ids;
    this.stride = stride;
    this.places = places;
    values = new int[places.size()];
  }

  /** Creates a table that is an array from the start. */
  public static IdTable dense(int ids) {
    return dense(ids, 1);
  }

  private static IdTable dense(int ids, int stride) {
    IdTable table = new IdTable(ids, stride, new Int2IntOpenHashMap());
    table.array = table.allocate();
    return table;
  }

  /** Adds to an entry that counts something, and stops at the largest int. */
  public void add(int id, int amount) {
    IntArray all = array;
    if (all != null) {
      all.add(index(id), amount);
    } else {
      addHashed(id, amount);
    }
  }

  /** Returns an entry. No thread may be adding. */
  public int get(int id) {
    IntArray all = array;
    return all != null ? all.get(index(id)) : getHashed(id);
  }

  /** Returns the ids whose entry is not 0, sorted. */
  public IntStream idsInUse() {
    return fewIds()
        .map(few -> Arrays.stream(few).sorted())
        .orElseGet(() -> IntStream.range(0, ids))
        .filter(id -> get(id) != 0);
  }

  @Override
  public void close() {
    IntArray all = array;
    if (all != null) {
      all.close();
    }
  }

  public int ids() {
    return ids;
  }

  /** Sets an entry that has been added to. */
  void set(int id, int value) {
    IntArray all = array;
    if (all != null) {
      all.set(index(id), value);
    } else {
      values[places.get(id)] = value;
    }
  }

  /** Returns the ids that have been added to, if they are few. */
  public Optional<int[]> fewIds() {
    return array == null ? Optional.of(places.keySet().toIntArray()) : Optional.empty();
  }

  /** Returns a table of zeros, in which those entries can be set that this one has. */
  public IdTable blank() {
    return array == null ? new IdTable(ids, stride, places) : dense(ids, stride);
  }

  /** Returns the entries of a {@link #dense} table. */
  public IntArray array() {
    return Objects.requireNonNull(array);
  }

  private IntArray allocate() {
    return new IntArray(stride == 1 ? ids : (long) stride * SHARDS);
  }

  private long index(int id) {
    return stride == 1 ? id : (long) (id & (SHARDS - 1)) * stride + id / SHARDS;
  }

  private int getHashed(int id) {
    int place = places.get(id);
    return place < 0 ? 0 : values[place];
  }

  private synchronized void addHashed(int id, int amount) {
    if (array == null && places.size() > Math.max(ALWAYS_HASHED, ids / IDS_PER_HASHED)) {
      IntArray all = allocate();
      places
          .int2IntEntrySet()
          .fastForEach(entry -> all.set(index(entry.getIntKey()), values[entry.getIntValue()]));
      places.clear();
      places.trim();
      array = all;
    }
    if (array != null) {
      add(id, amount);
      return;
    }
    places.putIfAbsent(Objects.checkIndex(id, ids), places.size());
    values = IntArrays.grow(values, places.size());
    set(id, (int) Math.min(Integer.MAX_VALUE, (long) getHashed(id) + amount));
  }
}
