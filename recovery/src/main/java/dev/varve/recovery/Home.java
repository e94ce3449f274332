package dev.varve.recovery;

import dev.varve.chunkstore.RunFiles;
import dev.varve.core.DamageException;
import dev.varve.core.NotFoundException;
import dev.varve.keys.Keys;
import dev.varve.log.Ring;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Medium;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileNames;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Topology;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationState;
import dev.varve.pmemstore.Layout;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The directories of a store. The manifest and the keys are in its root. So is everything else,
 * unless it was given other directories; in each of those it has one of its own, so stores can
 * share them.
 */
public record Home(Disk disk, Path root, Settings settings) {
  private static final String LOCK = "lock";

  /** The file in which the service lists its watches. A backup takes it along. */
  static final String WATCHES = "watches.json";

  /**
   * What a store whose creation was cut short may hold, and what a file system puts in a mount
   * point.
   */
  private static final Set<String> BEFORE_CREATION =
      Set.of(LOCK, ManifestFile.NEXT, "probe.tmp", "lost+found");

  private static final List<String> KINDS = List.of("log-", "arena-", "keys-", "run-", "staging-");

  /** Tells whether {@code root} holds a store, whole or damaged. */
  public static boolean holdsStore(Disk disk, Path root) {
    return disk.exists(root.resolve(ManifestFile.NAME))
        || (disk.isDirectory(root)
            && disk.list(root).stream().anyMatch(name -> idIn(name).isPresent()));
  }

  /** Tells whether a store can be created at {@code root} without mixing with other files. */
  public static boolean isVacant(Disk disk, Path root) {
    return !disk.exists(root)
        || (disk.isDirectory(root) && BEFORE_CREATION.containsAll(disk.list(root)));
  }

  /** Refuses a path that holds no store. */
  public static void requireStore(Disk disk, Path root) {
    if (!holdsStore(disk, root)) {
      throw new NotFoundException(
          disk.exists(root) ? root + " is not a Varve store" : "there is no store at " + root);
    }
  }

  public static Path lockFile(Path root) {
    return root.resolve(LOCK);
  }

  /** Returns a store's own directory inside one that it was given. */
  public static Path ownDirectory(Path shared, Settings settings) {
    return FileNames.of(shared, "varve", settings.storeId(), "");
  }

  public static boolean isLog(Path file) {
    return String.valueOf(file.getFileName()).startsWith("log-");
  }

  static boolean isRun(Path file) {
    return String.valueOf(file.getFileName()).startsWith("run-");
  }

  public List<Path> pmemDirs() {
    return own(settings.pmemDirs());
  }

  public RunFiles runFiles() {
    return new RunFiles(disk, own(settings.chunkDirs()), true);
  }

  /** Returns the layout, with each arena on the given node. */
  public Layout layout(List<Node> nodes) {
    int lists = settings.sharding().shards();
    boolean keepsTime = settings.shape().keepsTime();
    return new Layout(
        keepsTime ? lists + 1 : lists,
        keepsTime ? lists : -1,
        arenaDirs(),
        nodes,
        shard -> shard == lists ? 0 : settings.arenaOf(shard));
  }

  /**
   * Returns each arena's node: that of its device where the kernel names one, and else the next in
   * turn.
   */
  public List<Node> nodes(Topology topology) {
    List<Path> directories = arenaDirs();
    List<Node> usable = settings.spread().bound() ? topology.nodes() : List.of();
    boolean ownDevices = !settings.pmemDirs().isEmpty();
    IntFunction<Node> nodeOf =
        arena -> {
          if (usable.isEmpty()) {
            return Node.ANY;
          }
          Node inTurn = usable.get(arena % usable.size());
          Node node = ownDevices ? topology.nodeOf(directories.get(arena)).orElse(inTurn) : inTurn;
          return node.binds() ? node : Node.ANY;
        };
    return IntStream.range(0, directories.size()).mapToObj(nodeOf).toList();
  }

  /** Returns the layout for those who bind nothing. */
  public Layout layout() {
    return layout(Collections.nCopies(settings.spread().arenas(), Node.ANY));
  }

  /** Returns the directory of each arena. */
  public List<Path> arenaDirs() {
    List<Path> directories = pmemDirs();
    return IntStream.range(0, settings.spread().arenas())
        .mapToObj(i -> directories.get(i % directories.size()))
        .toList();
  }

  public Ring ring(Medium medium, long id, long capacity) {
    return new Ring(medium, pmemDirs().getFirst(), id, capacity);
  }

  /**
   * Returns an empty generation on the files of a stored one, for a loader to open and the caller
   * to release.
   */
  Generation storedGeneration(GenerationState state) {
    return new Generation(state.id(), storedArenas(state), layout(), Arenas::close);
  }

  Arenas storedArenas(GenerationState state) {
    return new Arenas(FileMedium.readOnly(disk), layout(), state.fileId(), state.capacity());
  }

  /** Opens the keys of all epochs, the newest last, and adds them to {@code resources}. */
  List<Keys> openKeys(Manifest manifest, Resources resources) {
    return manifest.allKeys().stream()
        .map(state -> resources.add(new Keys(disk, root, state), Keys::close))
        .toList();
  }

  public void createDirectories() {
    directories().forEach(disk::createDirectories);
  }

  /** Takes back {@link #createDirectories}, for a store that is refused before it exists. */
  public void deleteOwnDirectories() {
    directories().stream()
        .filter(directory -> !directory.equals(root) && disk.isDirectory(directory))
        .forEach(disk::delete);
  }

  /** Reports a directory that is gone, as when its device is not mounted. */
  public void requireDirectories() {
    for (Path directory : directories()) {
      if (!disk.isDirectory(directory)) {
        throw new DamageException(directory, 0, "the directory is missing; is its device mounted?");
      }
    }
  }

  /**
   * Makes a manifest the store's, whose files are all written, and deletes the files that it does
   * not name.
   */
  public void install(Manifest manifest) {
    disk.syncDirectory(root);
    ManifestFile.write(disk, root, manifest);
    LongSet used = manifest.fileIds();
    sweep(id -> !used.contains(id));
  }

  /** Deletes the store's files whose id is {@code unused}. Others' files are never touched. */
  public void sweep(LongPredicate unused) {
    files(unused).forEach(disk::delete);
  }

  /** Returns the size of the store's files whose id is {@code wanted}. */
  public long bytes(LongPredicate wanted) {
    long bytes = 0;
    for (Path path : files(wanted)) {
      // A backup may rename or delete a partial copy at any time.
      if (!path.toString().endsWith(".tmp")) {
        try (DiskFile file = disk.open(path, false)) {
          bytes += file.size();
        }
      }
    }
    return bytes;
  }

  List<Path> files(LongPredicate wanted) {
    return directories().stream()
        .flatMap(
            directory ->
                disk.list(directory).stream()
                    .filter(name -> idIn(name).stream().anyMatch(wanted))
                    .map(directory::resolve))
        .toList();
  }

  /** Returns all directories of the store. */
  public List<Path> directories() {
    return Stream.of(List.of(root), pmemDirs(), runFiles().directories())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  private List<Path> own(List<Path> shared) {
    return shared.isEmpty()
        ? List.of(root)
        : shared.stream().map(directory -> ownDirectory(directory, settings)).toList();
  }

  private static OptionalLong idIn(String name) {
    return KINDS.stream().anyMatch(name::startsWith) ? FileNames.idIn(name) : OptionalLong.empty();
  }
}
