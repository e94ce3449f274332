package dev.varve.crashtest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.EventQuery;
import dev.varve.SnapshotInfo;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.VarveException;
import dev.varve.crashtest.machine.Faults;
import dev.varve.crashtest.machine.InjectedFault;
import dev.varve.crashtest.machine.SimulatedMachine;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.store.Config;
import dev.varve.store.Reader;
import dev.varve.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Stores of earlier formats go through a crash at each call of their move to the present format.
 */
class UpgradeTest {
  private static final Path GOLDEN =
      Path.of(System.getProperty("varve.root", ".."), "store/src/test/golden");
  private static final Path STORE = Path.of("/store");
  private static final String ADDED = "new format 1.0";

  /** Every third store is killed, and the others lose their power. */
  static Stream<Arguments> goldenStores() throws IOException {
    try (Stream<Path> files = Files.walk(GOLDEN)) {
      List<Path> all =
          files
              .filter(file -> file.endsWith("store.zip"))
              .map(Path::getParent)
              .filter(home -> !home.getParent().endsWith("format-" + FileHeader.FORMAT))
              .sorted()
              .toList();

      return IntStream.range(0, all.size())
          .mapToObj(
              i ->
                  Arguments.of(
                      Integer.parseInt(
                          all.get(i).getParent().getFileName().toString().replace("format-", "")),
                      all.get(i).getFileName().toString(),
                      i % 3 == 2 ? InjectedFault.KILL : InjectedFault.POWER_CUT));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("goldenStores")
  void theStoreIsWholeInOneFormatOrTheOther(int format, String golden, InjectedFault fault)
      throws IOException {
    Set<Integer> formats = new HashSet<>();
    Set<String> expected = null;
    boolean crashed = true;
    for (int spared = 0; crashed; spared++) {
      SplittableRandom random = new SplittableRandom(spared);
      Faults faults = new Faults(random, _ -> {}, () -> false);
      Config config = new Config();
      SimulatedMachine machine = new SimulatedMachine(faults, random);
      config.machine = machine;
      config.memory = 32 << 20;
      config.warnings = _ -> {};
      unpack(
          GOLDEN.resolve("format-" + format).resolve(golden).resolve("store.zip"), machine.disk());
      expected = expected != null ? expected : edges(config);

      faults.plan(fault, fault.places(), spared);
      boolean acknowledged = false;
      try (Store store = Store.open(STORE, config.copy())) {
        Batch batch = new Batch();
        store.clock().ifPresent(batch::at);
        store.commit(batch.add("new", "format"));
        acknowledged = true;
      } catch (VarveException e) {
        assertThat(faults.hasCrashed()).as("%s", e).isTrue();
      }
      crashed = faults.hasCrashed();
      faults.crash(fault);
      machine.restart();

      formats.add(format(machine.disk()));
      Store.open(STORE, config.copy()).close();
      Set<String> found = edges(config);
      assertThat(found.remove(ADDED) || !acknowledged)
          .as("the commit, after %d calls", spared)
          .isTrue();
      found.remove("format new 1.0");
      assertThat(found).as("after %d calls", spared).isEqualTo(expected);
    }
    assertThat(formats).containsOnly(format, FileHeader.FORMAT);
  }

  private static Set<String> edges(Config config) {
    Set<String> edges = new HashSet<>();
    try (Reader reader = new Reader(STORE, config.copy());
        View view = reader.view()) {
      view.forEachEdge((source, target, weight) -> edges.add(source + " " + target + " " + weight));
      for (SnapshotInfo snapshot :
          view.window().isPresent() ? reader.snapshots() : List.<SnapshotInfo>of()) {
        snapshot
            .name()
            .ifPresent(
                name ->
                    reader
                        .openSnapshot(name)
                        .forEachEvent(EventQuery.all(), event -> edges.add(name + " " + event)));
      }
    }
    return edges;
  }

  private static int format(Disk disk) {
    try (DiskFile file = disk.open(STORE.resolve("manifest"), false);
        Block page = Block.allocate(Memory.PAGE)) {
      file.read(0, page.address(), Memory.PAGE);
      return Memory.getInt(page.address() + 12);
    }
  }

  private static void unpack(Path archive, Disk disk) throws IOException {

    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        byte[] bytes = zip.readAllBytes();
        // The other directories of a store are named relative to the working directory.
        Path path = Path.of(entry.getName().startsWith("store/") ? "/" : "", entry.getName());
        disk.createDirectories(path.getParent());
        try (DiskFile file = disk.create(path);
            Block copy = Block.allocate(bytes.length + 1)) {
          Memory.write(bytes, 0, copy.address(), bytes.length);
          file.write(0, copy.address(), bytes.length);
          file.sync();
        }
        disk.syncDirectory(path.getParent());
      }
    }
  }
}
