package dev.varve.store;

import static java.util.Objects.requireNonNullElse;

import dev.varve.Medium;
import dev.varve.Placement;
import dev.varve.core.BadInputException;
import dev.varve.keys.KeyState;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Topology;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.Migration;
import dev.varve.recovery.Ownership;
import dev.varve.recovery.Settings;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Finds a store or creates it, and reconciles the options that are given with the settings that it
 * remembers.
 */
public final class Setup {
  private Setup() {}

  /** A store that exists, and what its writer may use. */
  record Opened(
      Home home,
      Manifest manifest,
      dev.varve.platform.Medium medium,
      PmemBudget pmem,
      MemoryBudget memory) {}

  /**
   * Refuses settings that a new store cannot have, or that differ from what is fixed in the one
   * that exists.
   */
  public static void check(Path root, Config config) {
    Disk disk = config.machine().disk();
    var _ =
        Home.holdsStore(disk, root)
            ? forExistingStore(root, ManifestFile.read(disk, root), config)
            : forNewStore(config, config.machine().topology());
  }

  /** A store that is refused leaves nothing behind. The caller holds its lock. */
  static Opened openOrCreate(Path root, Config config, Topology topology) {
    Machine machine = config.machine();
    Disk disk = machine.disk();
    boolean exists = Home.holdsStore(disk, root);
    Manifest stored =
        exists
            ? ManifestFile.read(disk, root)
            : Manifest.empty(
                forNewStore(config, topology), KeyState.empty(machine.newId(), machine.newId()));
    Home home =
        new Home(disk, root, exists ? forExistingStore(root, stored, config) : stored.settings());
    if (exists) {
      home = owned(home, stored, config);
      if (Migration.isNeeded(disk, root)) {
        sweep(home, stored);
        stored = Migration.run(machine, home, stored, home);
      }
    }
    Opened opened;
    try (Resources onRefusal = new Resources()) {
      if (!exists) {
        onRefusal.add(home, Home::deleteOwnDirectories).createDirectories();
      }
      home.requireDirectories();
      var medium = medium(home, config);
      PmemBudget pmem = PmemBudget.of(home, stored, medium, config.memory());
      MemoryBudget memory =
          MemoryBudget.of(
              config.memory() - (medium.persistent() ? 0 : pmem.bytes()), home.settings(), config);
      // In a store that keeps time, some of those may have expired.
      memory.require(stored.keys().mark().live() / (home.settings().shape().keepsTime() ? 2 : 1));
      opened = new Opened(home, stored, medium, pmem, memory);
      onRefusal.keep();
    }
    new Ownership(home).mark();
    if (exists) {
      sweep(home, stored);
    } else {
      // The manifest comes before any other file, so a store without one never held anything.
      ManifestFile.write(disk, root, stored);
    }
    return opened;
  }

  /**
   * Returns directories that the store may write to, after taking its files there if need be. The
   * next manifest names them, and until then each opening comes to the same ones.
   */
  private static Home owned(Home home, Manifest manifest, Config config) {
    home.requireDirectories();
    Ownership ownership = new Ownership(home);
    if (ownership.isProven()) {
      return home;
    }
    Home own = new Home(home.disk(), home.root(), ownership.separate(manifest));

    config.warnings.accept(
        "%s is a copy, and now has its files in %s. If the original is gone, delete %s"
            .formatted(
                home.root(), Ownership.outside(own).toList(), Ownership.outside(home).toList()));
    return own;
  }

  /** Deletes what a crash left unfinished. */
  private static void sweep(Home home, Manifest manifest) {
    // A killed writer may not have synced this manifest's name, and the one before needs those
    // files.
    home.disk().syncDirectory(home.root());
    LongSet used = manifest.fileIds();
    home.sweep(id -> !used.contains(id));
  }

  private static Settings forNewStore(Config config, Topology topology) {
    Placement placement = requireNonNullElse(config.placement, Placement.SUBGRAPH);
    boolean bound = placement != Placement.NONE;
    int nodes = bound ? Math.max(1, topology.nodes().size()) : 1;
    int arenas = config.pmemDirs.isEmpty() ? nodes : config.pmemDirs.size();
    if (arenas > config.shardsPerDirection) {
      throw new BadInputException(
          "a store has at most " + config.shardsPerDirection + " PMEM directories");
    }
    return new Settings(
        config.machine().newId(),
        Shapes.forNewStore(config),
        config.bipartite && Boolean.FALSE.equals(config.directed),
        new Settings.Spread(
            config.shardsPerDirection, arenas, placement == Placement.DIRECTION, bound),
        requireNonNullElse(config.medium, Medium.AUTO).toString(),
        config.pmemDirs,
        config.chunkDirs,
        requireNonNullElse(config.batteryBacked, false),
        config.pmemBytes,
        config.logBytes,
        Math.max(1, config.keepSnapshots));
  }

  private static Settings forExistingStore(Path root, Manifest manifest, Config config) {
    Settings old = manifest.settings();
    Shapes.mismatch(old.shape(), config)
        .ifPresent(
            fact -> {
              throw fixed(root, fact);
            });
    if (config.placement != null && config.placement != placement(old)) {
      throw fixed(root, "has the placement " + placement(old).name().toLowerCase(Locale.ROOT));
    }
    boolean hot =
        manifest.hot().log().exists()
            || manifest.hot().generations().stream().anyMatch(filled -> filled.state().bytes() > 0)
            || manifest.hot().checkpoint().version() > manifest.cold().settled().version();
    if (config.medium == Medium.MEMORY && hot) {
      throw new BadInputException(
          root + " has commits that the memory medium would not keep; take a snapshot first");
    }
    Disk disk = config.machine().disk();
    return new Settings(
        old.storeId(),
        old.shape(),
        old.bipartite() || (config.bipartite && !old.shape().directed()),
        old.spread(),
        config.medium == null ? old.medium() : config.medium.toString(),
        moved(disk, root, old, old.pmemDirs(), config.pmemDirs, "PMEM"),
        moved(disk, root, old, old.chunkDirs(), config.chunkDirs, "chunk"),
        requireNonNullElse(config.batteryBacked, old.batteryBacked()),
        config.pmemBytes > 0 ? config.pmemBytes : old.pmemBytes(),
        config.logBytes > 0 ? config.logBytes : old.logBytes(),
        config.keepSnapshots > 0 ? config.keepSnapshots : old.keepSnapshots());
  }

  /** A medium that is only remembered gives way to files where it cannot be had. */
  private static dev.varve.platform.Medium medium(Home home, Config config) {
    try {
      return config.machine().medium(home.settings().medium(), home.pmemDirs());
    } catch (BadInputException e) {
      if (config.medium != null) {
        throw e;
      }
      return config.machine().medium(Medium.AUTO.toString(), home.pmemDirs());
    }
  }

  static Placement placement(Settings settings) {
    if (!settings.spread().bound()) {
      return Placement.NONE;
    }
    return settings.spread().byDirection() ? Placement.DIRECTION : Placement.SUBGRAPH;
  }

  /**
   * Accepts other directories than the remembered ones only if the store's files were moved there.
   */
  private static List<Path> moved(
      Disk disk, Path root, Settings settings, List<Path> old, List<Path> given, String kind) {
    if (given.isEmpty() || Set.copyOf(given).equals(Set.copyOf(old))) {
      return old;
    }
    boolean present =
        given.stream()
            .allMatch(directory -> disk.isDirectory(Home.ownDirectory(directory, settings)));
    if (given.size() != old.size() || !present) {
      throw fixed(
          root,
          old.isEmpty()
              ? "has no " + kind + " directories"
              : "has the " + kind + " directories " + old);
    }
    return given;
  }

  private static BadInputException fixed(Path root, String fact) {
    return new BadInputException(
        root
            + " "
            + fact
            + ", which was fixed when it was created; leave the option out or use a new store");
  }
}
