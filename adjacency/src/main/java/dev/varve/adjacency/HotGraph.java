package dev.varve.adjacency;

import static java.util.Objects.requireNonNull;

import dev.varve.buffers.Sharding;
import dev.varve.buffers.VertexBuffers;
import dev.varve.chunkstore.Shape;
import dev.varve.core.VarveException;
import dev.varve.log.CommitPoint;
import dev.varve.platform.memory.Pages;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.Layout;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The buffers and the generations of one opening of a store. It is a user of each generation. */
public final class HotGraph implements AutoCloseable {

  /** A generation that takes no more writes, and the last commit in it. */
  public record Frozen(Generation generation, CommitPoint end) {}

  final Shape shape;
  final Sharding sharding;
  final Layout layout;
  final HotBudget budget;
  final NodeMemory memory;
  final VertexBuffers buffers;
  final EventCopies copies;

  /** The threads for passes over a pinned generation. The applier has its own. */
  final NodeWorkers passes;

  private volatile List<Frozen> frozen = List.of();
  private volatile @Nullable Generation active;
  private volatile @Nullable Throwable torn;
  private @Nullable ShardLoader onDemand;

  /** Creates an empty one, without a generation. Large copies of events go to {@code scratch}. */
  public HotGraph(
      Shape shape,
      Sharding sharding,
      Layout layout,
      HotBudget budget,
      NodeWorkers passes,
      LongFunction<Pages> scratch) {
    copies = new EventCopies(budget.copyBytes(), scratch);
    this.shape = shape;
    this.sharding = sharding;
    this.layout = layout;
    this.budget = budget;
    this.passes = passes;
    memory = new NodeMemory(layout, budget.poolBytes());
    buffers =
        new VertexBuffers(
            sharding.shards(),
            shape.hasHotWeights(),
            budget.bufferSizes(),
            memory::pool,
            memory::slab);
  }

  public Layout layout() {
    return layout;
  }

  /** Returns the frozen generations, oldest first. Only those that are pinned may be read. */
  public List<Frozen> frozen() {
    return frozen;
  }

  /** Takes a generation over, as the newest of the frozen ones. */
  public synchronized void addFrozen(Generation generation, CommitPoint end) {
    frozen = Stream.concat(frozen.stream(), Stream.of(new Frozen(generation, end))).toList();
  }

  /**
   * Takes a generation over, to take the writes. Any that did so is frozen, with {@code end} as its
   * last commit.
   */
  public synchronized void activate(Generation generation, CommitPoint end) {
    Generation before = active;
    if (before != null) {
      addFrozen(before, end);
    }
    active = generation;
  }

  /** Pins the frozen generations, oldest first. */
  public synchronized List<GenerationHistory> pinFrozen() {
    return frozen.stream().map(each -> GenerationHistory.ofFrozen(this, each)).toList();
  }

  /** Pins a generation by its id, for the caller to release, unless it has left the graph. */
  public synchronized Optional<Generation> pin(long id) {
    return generations()
        .filter(generation -> generation.id() == id)
        .findFirst()
        .map(Generation::retain);
  }

  /** Returns what the generations hold of an arena. */
  public long arenaBytes(int arena) {
    return generations().mapToLong(generation -> generation.tails()[arena]).sum();
  }

  public long bufferedBytes() {
    return buffers.lists() == 0 ? 0 : memory.usedBytes();
  }

  public long bufferCapacity() {
    return memory.capacity();
  }

  /** Returns the heap that open views take. */
  public long markBytes() {
    return buffers.markBytes();
  }

  /** Comes before a pass over the generations. */
  public void requireAll() {
    if (onDemand != null) {
      onDemand.requireAll();
    }
  }

  @Override
  public void close() {
    generations().forEach(Generation::release);
    memory.close();
  }

  /** Pins everything. No shard may be changing. */
  synchronized List<GenerationHistory> pinAll() {
    GenerationHistory newest = GenerationHistory.ofActive(this, active());
    return Stream.concat(pinFrozen().stream(), Stream.of(newest)).toList();
  }

  /** Hands over the frozen generations that end at {@code version} or before. */
  synchronized List<Generation> removeUpTo(long version) {
    List<Generation> removed =
        frozen.stream()
            .filter(each -> each.end.version() <= version)
            .map(Frozen::generation)
            .toList();
    frozen = frozen.subList(removed.size(), frozen.size());
    return removed;
  }

  Generation active() {
    return requireNonNull(active);
  }

  /** Leaves the filling of the generations to {@code loader}. */
  void loadOnDemand(ShardLoader loader) {
    onDemand = loader;
  }

  /** Comes before a read of one shard. */
  void require(int shard) {
    if (onDemand != null) {
      onDemand.require(shard);
    }
  }

  /** Notes that records left the buffers and never reached an arena. */
  void tear(Throwable cause) {
    torn = cause;
  }

  /** Refuses a read of the buffers that might miss such records. */
  void requireUntorn() {
    Throwable cause = torn;
    if (cause != null) {
      throw new VarveException(
          "the store failed while it wrote its arenas: " + cause.getMessage() + "; open it again",
          cause);
    }
  }

  private Stream<Generation> generations() {
    return Stream.concat(frozen.stream().map(Frozen::generation), Stream.ofNullable(active));
  }
}
