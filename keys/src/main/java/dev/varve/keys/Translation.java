package dev.varve.keys;

import static dev.varve.core.internal.Updates.ADD_VERTEX;
import static dev.varve.core.internal.Updates.REMOVE_EDGE;
import static dev.varve.core.internal.Updates.REMOVE_VERTEX;
import static dev.varve.core.internal.Updates.textLength;
import static dev.varve.core.internal.Updates.textOffset;

import dev.varve.core.Key;
import dev.varve.core.internal.Updates;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Workers;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Turns one batch from keys into ids, in two steps. Known keys are looked up at once, beside other
 * batches. What that left open is settled by {@link #assign}, in commit order.
 */
public final class Translation {
  /** The most that a new key adds to the streams, beside its text: an entry and a succession. */
  public static final int BYTES_PER_NEW_KEY = 2 * Long.BYTES;

  private static final int UNKNOWN = -1;
  private static final int ENDPOINTS_PER_TASK = 1 << 15;
  private static final int ENDPOINTS_PER_ROUND = 256;

  /** So many cache misses overlap well, and what they fetch is still there when it is needed. */
  private static final int NAMED_PER_ROUND = 64;

  /**
   * How much a batch may add to the keys at most.
   *
   * @param ids new ids
   * @param bytes bytes in the streams
   * @param textBytes those of them that are text
   * @param removed how many vertices it removes at least
   */
  public record Growth(long ids, long bytes, long textBytes, long removed) {}

  private final Keys keys;
  private final Updates updates;
  private final int[] ids;
  private final boolean events;
  private int retiredSeen;
  private int unknown;
  private int edges;

  /** Keeps the compiler from dropping loads that only warm the cache. */
  @SuppressWarnings("UnusedVariable")
  private long fetched;

  private int[] origins = {};

  /** A bit for each endpoint that is unknown. */
  private final long[] unknowns;

  /**
   * Looks up the keys of {@code updates}. {@code ids} has room for two per update.
   *
   * @param events whether they are events. Then a removal names its vertices too, since what it
   *     hides may arrive after it, and each added vertex is among the {@link #edges}, as one to
   *     itself
   */
  public Translation(Keys keys, Updates updates, int[] ids, boolean events, Workers workers) {
    this.events = events;
    this.keys = keys;
    this.updates = updates;
    this.ids = ids;
    keys.ensureHashed();
    retiredSeen = keys.retirements.count();
    int endpoints = 2 * updates.size();
    unknowns = new long[Math.ceilDiv(endpoints, Long.SIZE)];
    if (endpoints <= ENDPOINTS_PER_TASK) {
      unknown = lookUp(0, endpoints);
    } else {
      AtomicInteger total = new AtomicInteger();
      workers.forEach(
          Math.ceilDiv(endpoints, ENDPOINTS_PER_TASK),
          (worker, task) -> {
            int from = task * ENDPOINTS_PER_TASK;
            total.addAndGet(lookUp(from, Math.min(endpoints, from + ENDPOINTS_PER_TASK)));
          });
      unknown = total.get();
    }
  }

  /** Tells whether the lookups were in these keys. */
  public boolean isFor(Keys current) {
    return keys == current;
  }

  /** Quickly bounds what {@link #assign} will add. In commit order only. */
  public Growth mostGrowth() {
    forgetRetired();
    if (unknown == 0 && updates.onlyAddsEdges()) {
      return new Growth(0, 0, 0, 0);
    }
    long newIds = unknown + (updates.onlyAddsEdges() ? 0L : updates.size());
    long text = newIds * Long.BYTES + 2L * updates.textBytes();
    return new Growth(newIds, newIds * BYTES_PER_NEW_KEY + text, text, 0);
  }

  /** Takes the time to find out exactly. In commit order only. */
  public Growth growth() {
    forgetRetired();
    Map<Key, Boolean> changed = new HashMap<>();
    long newIds = 0;
    long bytes = 0;
    long textBytes = 0;
    long removed = 0;
    for (int i = 0; i < 2 * updates.size(); i++) {
      int operation = updates.operation(i / 2);
      boolean removes = operation == REMOVE_VERTEX && i % 2 == 0;
      boolean names = names(operation);
      boolean existed = ids[i] != UNKNOWN || live(newest(i)) != UNKNOWN;
      if (!removes && (!names || (existed && removed == 0))) {
        continue;
      }
      Key key = updates.key(i);
      boolean exists = changed.getOrDefault(key, existed);
      if (removes && exists) {
        removed++;
        bytes += Integer.BYTES;
      } else if (names && !exists) {
        long endpoint = updates.endpoints()[i];
        newIds++;
        textBytes += updates.isText(i) ? textLength(endpoint) : Names.textBytes(endpoint);
        bytes += changed.containsKey(key) || newest(i) != UNKNOWN ? BYTES_PER_NEW_KEY : Long.BYTES;
      }
      if (exists != names) {
        changed.put(key, names);
      }
    }
    return new Growth(newIds, bytes + textBytes, textBytes, removed);
  }

  /** Gives new keys their ids and retires removed vertices, in commit order only. */
  public void assign() {
    forgetRetired();
    if (updates.onlyAddsEdges()) {
      edges = updates.size();
      if (unknown > 0) {
        nameUnknown();
      }
    } else {
      assignInOrder();
    }
  }

  /** Returns how many added and removed edges there are, after {@link #assign}. */
  public int edges() {
    return edges;
  }

  /**
   * Returns source and target of each edge; {@link Records#REMOVED} marks the source of a removal.
   */
  public int[] ids() {
    return ids;
  }

  /** Returns the update that an edge came from, if weights or times tell them apart. */
  public int origin(int edge) {
    return origins.length == 0 ? edge : origins[edge];
  }

  private void nameUnknown() {
    int[] pending = new int[Math.min(unknown, NAMED_PER_ROUND + Long.SIZE)];
    for (int word = 0; word < unknowns.length; ) {
      int count = 0;
      for (; word < unknowns.length && count < NAMED_PER_ROUND; word++) {
        for (long bits = unknowns[word]; bits != 0; bits &= bits - 1) {
          pending[count++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        }
      }
      name(pending, count);
    }
  }

  private void name(int[] endpoints, int count) {
    for (int i = 0; i < count; i++) {
      keys.table.prefetch(updates, endpoints[i]);
    }
    for (int i = 0; i < count; i++) {
      ids[endpoints[i]] = name(endpoints[i]);
    }
  }

  private boolean names(int operation) {
    return operation != REMOVE_VERTEX && (operation != REMOVE_EDGE || events);
  }

  private void assignInOrder() {
    origins = new int[updates.hasWeights() || events ? updates.size() : 0];
    for (int update = 0; update < updates.size(); update++) {
      int operation = updates.operation(update);
      boolean names = names(operation);
      int source = settle(2 * update, names);
      int target = settle(2 * update + 1, names);
      if (source == UNKNOWN || target == UNKNOWN || (operation == ADD_VERTEX && !events)) {
        continue;
      }
      if (operation == REMOVE_VERTEX) {
        keys.retirements.retire(source);
        continue;
      }
      if (origins.length > 0) {
        origins[edges] = update;
      }
      ids[2 * edges] = operation == REMOVE_EDGE ? source | Records.REMOVED : source;
      ids[2 * edges + 1] = target;
      edges++;
    }
  }

  private int settle(int endpoint, boolean names) {
    int id = keys.retirements.count() == retiredSeen ? ids[endpoint] : live(ids[endpoint]);
    if (id != UNKNOWN) {
      return id;
    }
    return names ? name(endpoint) : live(newest(endpoint));
  }

  /** Returns the id of an endpoint, which is new unless its vertex exists. */
  private int name(int endpoint) {
    int old = newest(endpoint);
    boolean exists = live(old) != UNKNOWN;
    if (exists && !keys.isIndexed(old)) {
      return old;
    }
    int id = exists ? old : keys.names.count();
    if (!exists && old != UNKNOWN) {
      keys.retirements.succeed(old, id);
    }
    long value = updates.endpoints()[endpoint];
    if (updates.isText(endpoint)) {
      if (!exists) {
        keys.names.append(updates.textColumn(), textOffset(value), textLength(value));
      }
      keys.table.put(updates.textColumn(), textOffset(value), textLength(value), id);
    } else {
      if (!exists) {
        keys.names.append(value);
      }
      keys.table.put(value, id);
    }
    return id;
  }

  private int newest(int endpoint) {
    long value = updates.endpoints()[endpoint];
    return updates.isText(endpoint)
        ? keys.newest(updates.textColumn(), textOffset(value), textLength(value))
        : keys.newest(value);
  }

  private int live(int id) {
    int retired = keys.retirements.count();
    return id == UNKNOWN || (retired > 0 && keys.retirements.isRetired(id, retired)) ? UNKNOWN : id;
  }

  /** Drops the ids that other commits have retired since they were looked up. */
  private void forgetRetired() {
    if (keys.retirements.count() != retiredSeen) {
      retiredSeen = keys.retirements.count();
      unknown = keepLive(0, 2 * updates.size());
    }
  }

  private int keepLive(int from, int to) {
    for (int i = from; i < to; i++) {
      ids[i] = live(ids[i]);
    }
    return markUnknown(from, to);
  }

  /** Looks a range up in the table, and returns how many endpoints stay unknown. */
  private int lookUp(int from, int to) {
    long[] spare = new long[3 * Math.min(to - from, ENDPOINTS_PER_ROUND)];
    keys.table.enter();
    try {
      for (int start = from; start < to; start += ENDPOINTS_PER_ROUND) {
        int end = Math.min(to, start + ENDPOINTS_PER_ROUND);
        if (updates.hasText()
            || !keys.table.direct().getAll(updates.endpoints(), ids, start, end)) {
          lookUpByHash(spare, start, end);
        }
      }
    } finally {
      keys.table.leave();
    }
    return retiredSeen > 0 ? keepLive(from, to) : markUnknown(from, to);
  }

  /** Returns how many endpoints of a range are unknown. It starts at a whole word. */
  private int markUnknown(int from, int to) {

    int missing = 0;
    for (int first = from; first < to; first += Long.SIZE) {
      long word = 0;
      for (int i = Math.min(to, first + Long.SIZE) - 1; i >= first; i--) {
        word = word << 1 | ids[i] >>> 31;
      }
      unknowns[first / Long.SIZE] = word;
      missing += Long.bitCount(word);
    }
    return missing;
  }

  /**
   * Goes over the range once for each cache miss of a lookup, so that those of one pass overlap.
   */
  private void lookUpByHash(long[] entries, int from, int to) {
    if (keys.table.getAll(updates, ids, entries, from, to)) {
      return;
    }
    hash(from, to);
    keys.table.guess(ids, entries, from, to);
    fetched = keys.names.fetch(ids, entries, from, to);
    confirm(entries, from, to);
  }

  private void hash(int from, int to) {
    long[] endpoints = updates.endpoints();
    for (int i = from; i < to; i++) {
      long value = endpoints[i];
      ids[i] =
          (int)
              (updates.isText(i)
                  ? keys.table.tag(updates.textColumn(), textOffset(value), textLength(value))
                  : keys.table.tag(value));
    }
  }

  /** A guess that turns out wrong becomes unknown, and {@link #assign} looks again. */
  private void confirm(long[] entries, int from, int to) {
    long[] endpoints = updates.endpoints();
    DirectTable direct = keys.table.direct();
    for (int i = from; i < to; i++) {
      long value = endpoints[i];
      if (updates.isText(i)) {
        ids[i] =
            keys.names.is(
                    entries[i - from], updates.textColumn(), textOffset(value), textLength(value))
                ? ids[i]
                : UNKNOWN;
      } else if (direct.covers(value)) {
        ids[i] = direct.get(value);
      } else if (!keys.names.is(entries[i - from], value)) {
        ids[i] = UNKNOWN;
      }
    }
  }
}
