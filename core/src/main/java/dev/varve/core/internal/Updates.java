package dev.varve.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * The updates of a {@link Batch} as columns, so that no edge is an object.
 *
 * <p>Update {@code i} has a kind and the endpoints {@code 2i} and {@code 2i + 1}. An endpoint is an
 * integer key or, if the kind says so, a reference into the text column. An update of a vertex
 * names it in both endpoints.
 */
public final class Updates {
  public static final int ADD_EDGE = 0;
  public static final int REMOVE_EDGE = 1;
  public static final int ADD_VERTEX = 2;
  public static final int REMOVE_VERTEX = 3;

  /** Joined to an operation: the source came from {@link #text(byte[], int, int)}. */
  public static final int TEXT_SOURCE = 4;

  /** Joined to an operation: the target came from {@link #text(byte[], int, int)}. */
  public static final int TEXT_TARGET = 8;

  private static final int OPERATION = 3;
  private static final int MAX_TEXT_BYTES = 1 << 30;

  /** Batch is public and this class is not, so it hands over the way in when it is loaded. */
  private static Function<Batch, Updates> ofBatch =
      _ -> {
        throw new IllegalStateException("no batch exists");
      };

  private final Map<String, Long> positions = new LinkedHashMap<>();
  private final AtomicInteger commitsUnderWay = new AtomicInteger();
  private final EventColumns events = new EventColumns();
  private boolean weightsAreCounts;
  private long late;
  private long[] endpoints = new long[2];
  private byte[] kinds = new byte[1];
  private double[] weights = {};
  private byte[] text = {};
  private int size;
  private int textBytes;
  private int allKinds;
  private int weighed;

  /** Returns the live columns of {@code batch}. */
  public static Updates of(Batch batch) {
    return ofBatch.apply(batch);
  }

  /** For {@link Batch} alone. */
  public static void reachBatchesBy(Function<Batch, Updates> accessor) {
    ofBatch = accessor;
  }

  /** Appends an update; {@code kind} is an operation with any of the two text flags. */
  public void append(int kind, long source, long target) {
    requireIdle();
    if (size == kinds.length) {
      reserve(1);
    }
    kinds[size] = (byte) kind;
    endpoints[2 * size] = source;
    endpoints[2 * size + 1] = target;
    allKinds |= kind;
    size++;
  }

  /** Appends an update with a weight, which must be finite. */
  public void append(int kind, long source, long target, double weight) {
    requireFinite(weight);
    append(kind, source, target);
    weighLast(weight);
  }

  /** Gives the last update, which has none yet, a finite weight. */
  public void weighLast(double weight) {
    weights = DoubleArrays.ensureCapacity(weights, kinds.length);
    while (weighed < size - 1) {
      weights[weighed++] = 1;
    }
    weights[weighed++] = weight;
  }

  /** Appends an update of another batch, with its weight and its time if it has any. */
  public void appendFrom(Updates other, int update) {
    requireIdle();
    events.setTime(size, other.events.time(update), other.events.hasOwnTime(update));
    events.setKind(size, other.events.kindName(update));
    appendEdgeFrom(other, update);
  }

  /** Does the same, but with the time and the kind that this batch is at. */
  public void appendEdgeFrom(Updates other, int update) {
    long source = copy(other, 2 * update);
    long target = copy(other, 2 * update + 1);
    if (other.hasWeights()) {
      append(other.kinds[update], source, target, other.weight(update));
    } else {
      append(other.kinds[update], source, target);
    }
  }

  private long copy(Updates other, int index) {
    long endpoint = other.endpoints[index];
    return other.isText(index)
        ? text(other.text, textOffset(endpoint), textLength(endpoint))
        : endpoint;
  }

  /** Appends some updates of another batch, with their times if it has any, and their kinds. */
  public void appendAll(Updates other, int from, int count) {
    reserve(count);
    events.appendAll(size, other.events, from, count);
    System.arraycopy(other.kinds, from, kinds, size, count);
    System.arraycopy(other.endpoints, 2 * from, endpoints, 2 * size, 2 * count);
    if (other.hasWeights()) {
      weights = DoubleArrays.ensureCapacity(weights, kinds.length);
      Arrays.fill(weights, weighed, size, 1);
      for (int i = 0; i < count; i++) {
        weights[size + i] = other.weight(from + i);
      }
      weighed = size + count;
    }
    if (other.allKinds != ADD_EDGE) {
      adoptText(other.text, size, size + count);
    }
    size += count;
  }

  /** Copies the text that some updates still have in another column, where it is in their order. */
  private void adoptText(byte[] column, int from, int to) {
    long shift = 0;
    int start = -1;
    int end = 0;
    for (int index = 2 * from; index < 2 * to; index++) {
      allKinds |= kinds[index >> 1];
      if (isText(index)) {
        if (start < 0) {
          start = textOffset(endpoints[index]);
          shift = (long) (textBytes - start) << 32;
        }
        end = textOffset(endpoints[index]) + textLength(endpoints[index]);
        endpoints[index] += shift;
      }
    }
    if (start >= 0) {
      int at = claimText(end - start);
      System.arraycopy(column, start, text, at, end - start);
    }
  }

  /** Appends an added edge for each pair of unsigned integers that remains in {@code pairs}. */
  public void appendUnsignedPairs(IntBuffer pairs) {
    int count = pairs.remaining() / 2;
    reserve(count);
    int from = pairs.position();
    int to = 2 * size;
    for (int i = 0; i < 2 * count; i++) {
      endpoints[to + i] = Integer.toUnsignedLong(pairs.get(from + i));
    }
    pairs.position(from + 2 * count);
    Arrays.fill(kinds, size, size + count, (byte) ADD_EDGE);
    size += count;
  }

  /**
   * Stores a string key and returns its endpoint. The bytes must be valid UTF-8, and no integer in
   * the sense of {@link KeyText#isInteger(byte[], int, int)}.
   */
  public long text(byte[] utf8, int offset, int length) {
    KeyText.requireLength(length);
    int at = claimText(length);
    System.arraycopy(utf8, offset, text, at, length);
    return (long) at << 32 | length;
  }

  /** Does the same for a key that has one more ASCII character in front. */
  public long text(byte first, byte[] utf8, int offset, int length) {
    int at = claimText(1);
    text[at] = first;
    return (long) at << 32 | textLength(text(utf8, offset, length)) + 1;
  }

  private int claimText(int length) {
    if (length > MAX_TEXT_BYTES - textBytes) {
      throw new TooLargeException("the keys of one batch exceed 1 GiB; commit smaller batches");
    }
    text = ByteArrays.grow(text, textBytes + length);
    textBytes += length;
    return textBytes - length;
  }

  /** Returns the endpoint for {@code key}, storing its text if it has any. */
  public long endpoint(Key key) {
    return switch (key) {
      case Key.Int(long value) -> value;
      case Key.Text(String value) -> {
        byte[] utf8 = value.getBytes(UTF_8);
        yield text(utf8, 0, utf8.length);
      }
    };
  }

  /** Makes room for {@code more} updates. */
  public void reserve(int more) {
    requireIdle();
    if (more > Limits.MAX_BATCH_UPDATES - size) {
      throw new TooLargeException("a batch holds at most " + Limits.MAX_BATCH_UPDATES + " updates");
    }
    if (size + more > kinds.length) {
      int capacity = Math.min(Limits.MAX_BATCH_UPDATES, Math.max(size + more, 2 * size));
      kinds = Arrays.copyOf(kinds, capacity);
      endpoints = Arrays.copyOf(endpoints, 2 * capacity);
    }
  }

  /** Refuses a weight that is infinite or not a number. */
  public static void requireFinite(double weight) {
    if (!Double.isFinite(weight)) {
      throw new BadInputException("a weight must be a finite number, not " + weight);
    }
  }

  /** Forgets all updates and positions, and keeps the memory. */
  public void clear() {
    requireIdle();
    size = 0;
    textBytes = 0;
    allKinds = 0;
    weighed = 0;
    positions.clear();
    events.clear();
    weightsAreCounts = false;
  }

  /** Gives the updates that follow a time. */
  public void at(long time) {
    requireIdle();
    events.setTime(size, time, true);
  }

  /** Does the same for updates that have no time of their own, but arrived then. */
  public void atArrival(long time) {
    requireIdle();
    events.setTime(size, time, false);
  }

  /** Returns how many events were older than the window, once the batch is committed. */
  public long late() {
    return late;
  }

  public void late(long events) {
    late = events;
  }

  /** Makes the commit move the clock to a time, unless that is past. */
  public void advanceClock(long time) {
    requireIdle();
    events.advanceClock(time);
  }

  /** Gives the updates that follow a kind, or none if the name is empty. */
  public void kind(String name) {
    requireIdle();
    events.setKind(size, name);
  }

  public EventColumns events() {
    return events;
  }

  /** Makes a store that counts take each weight for that many events, as a repair has to. */
  public void takeWeightsAsCounts() {
    weightsAreCounts = true;
  }

  public boolean weightsAreCounts() {
    return weightsAreCounts;
  }

  /** Refuses changes until {@link #endCommit}. */
  public void beginCommit() {
    commitsUnderWay.incrementAndGet();
  }

  public void endCommit() {
    commitsUnderWay.decrementAndGet();
  }

  private void requireIdle() {
    if (commitsUnderWay.getPlain() != 0) {
      throw new IllegalStateException("a batch cannot change until its commit is done");
    }
  }

  public int size() {
    return size;
  }

  /** Tells whether every update adds an edge. */
  public boolean onlyAddsEdges() {
    return (allKinds & OPERATION) == ADD_EDGE;
  }

  public boolean hasText() {
    return allKinds > OPERATION;
  }

  public boolean hasWeights() {
    return weighed > 0;
  }

  public boolean hasNegativeWeight() {
    for (int update = 0; hasWeights() && update < size(); update++) {
      if (weight(update) < 0) {
        return true;
      }
    }
    return false;
  }

  public int operation(int update) {
    return kinds[update] & OPERATION;
  }

  /** Tells whether an update adds or removes an edge, and so is an event where time is kept. */
  public boolean isEdge(int update) {
    return operation(update) <= REMOVE_EDGE;
  }

  /** Returns the weight of an update: 1 if it was given none. */
  public double weight(int update) {
    return update < weighed ? weights[update] : 1;
  }

  /** Returns the endpoint column itself, which may be longer than {@code 2 * size()}. */
  public long[] endpoints() {
    return endpoints;
  }

  /** Tells whether the endpoint at {@code index} refers to the text column. */
  public boolean isText(int index) {
    return (kinds[index >> 1] & (TEXT_SOURCE << (index & 1))) != 0;
  }

  /** Returns the text column itself. */
  public byte[] textColumn() {
    return text;
  }

  public int textBytes() {
    return textBytes;
  }

  /** Returns how much text the keys of one update have. */
  public int textBytes(int update) {
    return (isText(2 * update) ? textLength(endpoints[2 * update]) : 0)
        + (isText(2 * update + 1) ? textLength(endpoints[2 * update + 1]) : 0);
  }

  public static int textOffset(long endpoint) {
    return (int) (endpoint >>> 32);
  }

  public static int textLength(long endpoint) {
    return (int) endpoint;
  }

  /** Returns the endpoint at {@code index} as a key. */
  public Key key(int index) {
    long endpoint = endpoints[index];
    return isText(index)
        ? Key.of(new String(text, textOffset(endpoint), textLength(endpoint), UTF_8))
        : Key.of(endpoint);
  }

  /** Returns the live map of source positions; a negative one is to be forgotten. */
  public Map<String, Long> positions() {
    return positions;
  }
}
