package dev.varve.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Key;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The keys at one version, whatever has been committed since. Any thread may use it. */
public final class KeyView {
  private final Keys keys;
  private final KeyMark mark;

  /** The ids that are vertices, unless all are that are not retired. */
  private final @Nullable BitSet only;

  private final int vertexCount;

  /** Keeps the compiler from dropping reads that only warm the cache. */
  @SuppressWarnings("UnusedVariable")
  private long fetched;

  KeyView(Keys keys, KeyMark mark, @Nullable BitSet only) {
    this.keys = keys;
    this.mark = mark;
    this.only = only;
    vertexCount = only == null ? mark.live() : only.cardinality();
  }

  /** Returns these keys with all but some ids as retired. The mark stays as it is. */
  public KeyView only(BitSet ids) {
    return new KeyView(keys, mark, ids);
  }

  /** Returns the first id from this one on that is a vertex, or -1. */
  public int next(int from) {
    if (only != null) {
      return only.nextSetBit(from);
    }
    int id = from;
    while (id < mark.ids() && isRetired(id)) {
      id++;
    }
    return id < mark.ids() ? id : -1;
  }

  public KeyMark mark() {
    return mark;
  }

  public int vertexCount() {
    return vertexCount;
  }

  /** Returns the id of the vertex with this key, or -1 if there is none. */
  public int id(Key key) {
    int id = keys.newest(key);
    while (id >= mark.ids()) {
      id = keys.retirements.predecessor(id);
    }
    return id < 0 || isRetired(id) ? -1 : id;
  }

  public Key key(int id) {
    return keys.names.key(id);
  }

  /**
   * Looks up a range of ids for {@link #keyOf}, each into its own place, in a loop whose cache
   * misses overlap.
   */
  public void entries(int[] ids, long[] into, int from, int to) {
    Names names = keys.names;
    for (int i = from; i < to; i++) {
      into[i] = names.entry(ids[i]);
    }
  }

  /**
   * Returns the keys of so many ids, quicker than one at a time. They come in pairs, of which one
   * often repeats.
   */
  public Key[] keys(int[] ids, int count) {
    long[] entries = new long[count];
    fetched = keys.names.fetch(ids, entries, 0, count);
    Key[] found = new Key[count];
    for (int i = 0; i < count; i++) {
      found[i] = i >= 2 && ids[i] == ids[i - 2] ? found[i - 2] : keyOf(entries[i]);
    }
    return found;
  }

  public Key keyOf(long entry) {
    return keys.names.keyOf(entry);
  }

  /** Tells whether any vertex has a key that is no integer. */
  public boolean hasText() {
    if (mark.textBytes() == 0) {
      return id(Key.of("")) >= 0;
    }
    int id = next(0);
    while (id >= 0 && isInteger(id)) {
      id = next(id + 1);
    }
    return id >= 0;
  }

  public boolean isInteger(int id) {
    return Names.isInteger(keys.names.entry(id));
  }

  /** Returns the key of an id for which {@link #isInteger} holds, without allocating. */
  public long integer(int id) {
    return keys.names.integer(keys.names.entry(id));
  }

  /** Returns the bytes of a key for which {@link #isInteger} does not hold. */
  public byte[] utf8(int id) {
    return keys.names.utf8(keys.names.entry(id));
  }

  /** Returns how many bytes a key has for which {@link #isInteger} does not hold. */
  public int length(int id) {
    return keys.names.textBytesOf(id);
  }

  public boolean startsWith(int id, String prefix) {
    return isInteger(id)
        ? Long.toString(integer(id)).startsWith(prefix)
        : new String(utf8(id), UTF_8).startsWith(prefix);
  }

  /** Compares two ids as their keys compare. */
  public int compare(int first, int second) {
    long a = keys.names.entry(first);
    long b = keys.names.entry(second);
    if (Names.isInteger(a) != Names.isInteger(b)) {
      return Names.isInteger(a) ? -1 : 1;
    }
    return Names.isInteger(a)
        ? Long.compare(keys.names.integer(a), keys.names.integer(b))
        : Arrays.compareUnsigned(keys.names.utf8(a), keys.names.utf8(b));
  }

  public boolean isRetired(int id) {
    return only != null
        ? !only.get(id)
        : mark.retired() > 0 && keys.retirements.isRetired(id, mark.retired());
  }

  /** Returns the id that was retired as number {@code place}, counted from 0. */
  public int retired(int place) {
    return keys.retirements.retired(place);
  }
}
