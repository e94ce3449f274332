package dev.varve.store;

import dev.varve.buffers.Sharding;
import dev.varve.buffers.VertexBuffers;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunBuilder;
import dev.varve.chunkstore.RunFiles;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.core.VarveException;
import dev.varve.keys.KeyState;
import dev.varve.keys.Keys;
import dev.varve.platform.Machine;
import dev.varve.platform.Medium;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationLoader;
import dev.varve.pmemstore.GenerationState;
import dev.varve.pmemstore.Layout;
import dev.varve.query.engine.Analytics;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The memory and files of one opening of a store, writer's or reader's. They are freed when the
 * opener and the last read under way have let go, so closing a store pulls nothing from under a
 * reader.
 */
final class Tiers {
  final Home home;
  final Machine machine;
  final Shape shape;
  final Sharding sharding;
  final Layout layout;
  final MemoryBudget budget;
  final Keys keys;
  final Lanes lanes;
  final VertexBuffers buffers;

  /** The threads for compaction and for passes over views. Ingest has its own. */
  final NodeWorkers crews;

  final Analytics analytics;

  /** Where temporary runs go. */
  final Path scratch;

  final RefCount users;

  /** Results of analytics name their vertices by key, so they may outlive everything else. */
  final RefCount keyUsers;

  /** No commit after this version has removed anything. */
  volatile long lastRemoval = Long.MAX_VALUE;

  private final Resources resources;
  private final Set<Cut> cuts = new LinkedHashSet<>();
  private final Set<Generation> generations = new LinkedHashSet<>();
  private volatile Layers layers;
  private volatile @Nullable Throwable torn;
  private @Nullable ShardLoader onDemand;

  /** Opens the keys, with no other tier under them yet. */
  Tiers(
      Home home,
      KeyState keyState,
      Config config,
      MemoryBudget budget,
      List<Node> nodes,
      Path scratch) {
    this.home = home;
    this.budget = budget;
    this.scratch = scratch;
    machine = config.machine();
    shape = home.settings().shape();
    sharding = home.settings().sharding();
    layout = home.layout(nodes);
    layers = new Layers(new RunStack(shape, List.of()), 0, List.of(), List.of());
    try (Resources parts = new Resources()) {
      keys = new Keys(home.disk(), home.root(), keyState, budget.bytes() / 16);
      keyUsers = parts.add(new RefCount(keys::close), RefCount::release);
      lanes = parts.add(new Lanes(home.settings(), nodes, budget.poolBytes()), Lanes::close);
      crews =
          parts.add(
              new NodeWorkers("varve-compact", config.threads(), nodes, true), NodeWorkers::close);
      List<Node> spread = home.settings().spread().bound() ? machine.topology().nodes() : List.of();
      analytics =
          parts.add(
              new Analytics(config.threads(), budget.bytes(), spread, scratch), Analytics::close);
      buffers =
          new VertexBuffers(
              sharding.shards(), shape.weighted(), config.bufferSizes, lanes::pool, lanes::slab);
      resources = parts.transfer();
    }
    users = new RefCount(this::free);
  }

  Layers layers() {
    return layers;
  }

  /** Changes the layers. They count as a user of each of their runs. */
  synchronized void change(UnaryOperator<Layers> change) {
    Layers old = layers;
    Layers next = change.apply(old);
    next.runs().forEach(Run::retain);
    layers = next;
    old.runs().forEach(Run::release);
  }

  /** Opens runs, gives them to {@code user}, and lets go of them. */
  <T> T withRuns(List<Long> ids, Function<List<Run>, T> user) {
    try (Resources opened = new Resources()) {
      return user.apply(ids.stream().map(id -> opened.add(open(id), Run::release)).toList());
    }
  }

  /** Opens the runs of a stack and of spills, and makes them the layers. */
  void loadRuns(Manifest.Cold cold) {
    List<Long> stack = cold.newest().runs();
    List<Long> spills = cold.spills().stream().map(Manifest.Spill::run).toList();
    withRuns(
        Layers.join(stack, spills),
        runs -> {
          RunStack opened = new RunStack(shape, runs.subList(0, stack.size()));
          change(
              old ->
                  old.withStack(opened, cold.newest().version())
                      .withSpills(runs.subList(stack.size(), runs.size())));
          return runs;
        });
  }

  /** Leaves the filling of the hot tiers to {@code loader}, which is closed with them. */
  ShardLoader loadOnDemand(ShardLoader loader) {
    onDemand = resources.add(loader, ShardLoader::close);
    return loader;
  }

  /** Comes before a read of one shard of the hot tiers. */
  void require(int shard) {
    if (onDemand != null) {
      onDemand.require(shard);
    }
  }

  /** Comes before a pass over the hot tiers. */
  void requireAll() {
    if (onDemand != null) {
      onDemand.requireAll();
    }
  }

  /** Puts a stored generation on top of the layers, and returns what fills its index. */
  GenerationLoader openGeneration(GenerationState state, Medium medium) {
    Generation generation =
        addGeneration(state.id(), new Arenas(medium, layout, state.fileId(), state.capacity()));
    return new GenerationLoader(generation, state);
  }

  /** Puts an empty generation on top of the layers, and takes over its arenas. */
  synchronized Generation addGeneration(long id, Arenas arenas) {
    Generation generation = new Generation(id, arenas, layout);
    generations.add(generation);
    change(old -> old.withGenerations(Layers.join(old.generations(), List.of(generation))));
    return generation;
  }

  /** Frees the index of a generation that nobody reads any more, and hands its arenas back. */
  synchronized Arenas discard(Generation generation) {
    generations.remove(generation);
    generation.close();
    return generation.arenas();
  }

  /** Makes a cut of the current layers, which cannot change meanwhile. */
  synchronized Cut cut(Function<Layers, Cut> maker) {
    Cut cut = maker.apply(layers);
    cuts.add(cut);
    return cut;
  }

  synchronized void forget(Cut cut) {
    cuts.remove(cut);
  }

  synchronized List<Cut> cuts() {
    return new ArrayList<>(cuts);
  }

  RunBuilder builder() {
    return builder(home.runFiles());
  }

  RunBuilder scratchBuilder() {
    return builder(new RunFiles(home.disk(), List.of(scratch), false));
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

  private RunBuilder builder(RunFiles files) {
    return new RunBuilder(shape, files, crews.all(), budget.stagingBytes());
  }

  /** Shares a run that is open already, along with what is known of its pages. */
  private Run open(long id) {
    synchronized (this) {
      for (Run run : layers.runs()) {
        if (run.id() == id) {
          return run.retain();
        }
      }
    }
    return new Run(home.runFiles(), id, shape);
  }

  private synchronized void free() {
    layers.runs().forEach(Run::release);
    List.copyOf(generations).forEach(generation -> discard(generation).close());
    resources.close();
  }
}
