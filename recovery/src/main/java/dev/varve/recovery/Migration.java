package dev.varve.recovery;

import static java.util.Objects.requireNonNull;

import dev.varve.adjacency.GenerationHistory;
import dev.varve.adjacency.HotBudget;
import dev.varve.adjacency.HotGraph;
import dev.varve.buffers.BufferSizes;
import dev.varve.chunkstore.Layer;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Times;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyState;
import dev.varve.keys.KeyView;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.threads.NodeWorkers;
import dev.varve.platform.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Moves a store of an earlier format to the present one. For most stores that is only a new
 * manifest, which their next writer writes anyway. A store of format 2 that keeps time needs more:
 * its weights for each edge and step become events. All new files are written first, and one change
 * of the manifest then replaces the old ones, so a crash leaves the store whole in one format or
 * the other.
 */
public final class Migration {
  private static final String CLOCK = "\0clock";
  private static final String LATE = "\0late";
  private static final HotBudget BUDGET =
      new HotBudget(16 << 20, 8, 0, 0, BufferSizes.HIERARCHICAL, 1);
  private static final long ALLOWANCE = 64 << 20;

  private final Machine machine;
  private final Manifest manifest;
  private final Home target;

  /** The store as one without time. Its log, arenas and spills have weighted records. */
  private final Home source;

  private final Resources resources;
  private final Map<Integer, Keys> keys = new HashMap<>();

  /** The new spills of each version and epoch, which several snapshots may share. */
  private final Map<List<Long>, List<Long>> converted = new HashMap<>();

  private Migration(
      Machine machine, Home home, Manifest manifest, Home target, Resources resources) {
    this.machine = machine;
    this.manifest = manifest;
    this.target = target;
    this.resources = resources;
    source = withoutTime(home);
    home.openKeys(manifest, resources).forEach(epoch -> keys.put(epoch.epoch(), epoch));
  }

  /** Tells whether the files of a store cannot be read as they are. */
  public static boolean isNeeded(Disk disk, Path root) {
    return ManifestFile.format(disk, root) < FileHeader.FORMAT
        && ManifestFile.read(disk, root).settings().shape().keepsTime();
  }

  /**
   * Writes a store that has no writer in the present format, in its own place or in an empty one,
   * and returns the new manifest.
   */
  public static Manifest run(Machine machine, Home home, Manifest manifest, Home target) {
    try (Resources resources = new Resources()) {
      Manifest next = new Migration(machine, home, manifest, target, resources).write();
      target.install(next);
      return next;
    }
  }

  private Manifest write() {
    Keys newest = requireNonNull(keys.get(manifest.keys().epoch()));
    Settings settings = source.settings();
    NodeWorkers workers =
        resources.add(
            new NodeWorkers("varve-migrate", 1, source.layout().nodes(), false),
            NodeWorkers::close);
    HotGraph hot =
        resources.add(
            new HotGraph(
                settings.shape(),
                settings.sharding(),
                source.layout(),
                BUDGET,
                workers,
                bytes -> target.disk().scratchPages(target.root(), bytes)),
            HotGraph::close);
    CommitPoint last =
        point(
            StoredHotGraph.open(
                source,
                manifest.with(settings),
                hot,
                newest,
                damage -> {
                  throw damage;
                },
                resources));
    List<Layer> layers = new ArrayList<>();
    manifest.cold().spills().forEach(spill -> layers.add(open(spill.run())));
    hot.pinFrozen().forEach(pin -> layers.add(resources.add(pin, GenerationHistory::close)));

    Manifest.Cold cold = manifest.cold();
    List<SnapshotState> kept = cold.kept().stream().map(this::convert).toList();
    SnapshotState snapshot =
        cold.newest().runs().isEmpty() ? cold.newest() : convert(cold.newest());
    List<Manifest.Spill> spills =
        convert(last.version(), newest.epoch(), last.keys(), last.events(), layers).stream()
            .map(run -> new Manifest.Spill(run, last.version()))
            .toList();
    return new Manifest(
        target.settings(),
        newest.copyTo(target.root(), machine.newId(), last.keys()),
        isInPlace() ? manifest.earlierKeys() : copyTheRest(),
        manifest.hot().at(last, Manifest.Log.NONE, List.of()),
        new Manifest.Cold(last, snapshot, spills, kept, cold.base()));
  }

  private boolean isInPlace() {
    return target.root().equals(source.root());
  }

  /** Copies the files that need no change, and returns the keys of the earlier epochs. */
  private List<KeyState> copyTheRest() {
    manifest.cold().all().stream()
        .flatMap(snapshot -> snapshot.runs().stream())
        .distinct()
        .forEach(id -> open(id).copyTo(target.runFiles()));
    Backup.copyWatches(source.disk(), source.root(), target.root());
    return manifest.earlierKeys().stream()
        .map(
            state ->
                requireNonNull(keys.get(state.epoch()))
                    .copyTo(target.root(), machine.newId(), state.mark()))
        .toList();
  }

  private SnapshotState convert(SnapshotState snapshot) {
    List<Run> spills = snapshot.timed().spills().stream().map(this::open).toList();
    return snapshot.withSpills(
        convert(
            snapshot.version(),
            snapshot.epoch(),
            snapshot.keys(),
            snapshot.timed().state(),
            spills));
  }

  private List<Long> convert(
      long version, int epoch, KeyMark mark, EventState state, List<? extends Layer> layers) {
    return converted.computeIfAbsent(
        List.of(version, (long) epoch),
        _ -> events(machine, target, layers, requireNonNull(keys.get(epoch)).at(mark), state));
  }

  /** Writes old layers as spills of events, and returns their ids. */
  static List<Long> events(
      Machine machine, Home target, List<? extends Layer> layers, KeyView keys, EventState state) {
    RunBuilder builder =
        new RunBuilder(target.settings().shape(), target.runFiles(), Workers.inline(), ALLOWANCE);
    return new OldSteps(builder, machine::newId, state.clock())
        .convert(RunSet.historyOf(layers), keys);
  }

  static Home withoutTime(Home home) {
    Shape shape = new Shape(home.settings().shape().directed(), true);
    return new Home(home.disk(), home.root(), home.settings().withShape(shape));
  }

  private Run open(long id) {
    return resources.add(new Run(source.runFiles(), id, source.settings().shape()), Run::release);
  }

  /** Takes the clock out of the source positions, where its names start with NUL. */
  private static CommitPoint point(CommitPoint old) {
    Map<String, Long> positions = new HashMap<>(old.positions());
    long clock = positions.containsKey(CLOCK) ? positions.get(CLOCK) + Times.FIRST : Times.NONE;
    EventState state = OldManifest.state(clock, positions.getOrDefault(LATE, 0L));
    positions.keySet().removeIf(name -> name.startsWith("\0"));
    return new CommitPoint(old.version(), old.keys(), Map.copyOf(positions), state);
  }
}
