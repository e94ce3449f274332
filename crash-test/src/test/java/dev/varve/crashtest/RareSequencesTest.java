package dev.varve.crashtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Options;
import dev.varve.core.Batch;
import dev.varve.core.DiskFullException;
import dev.varve.core.VarveException;
import dev.varve.crashtest.machine.Faults;
import dev.varve.crashtest.machine.InjectedFault;
import dev.varve.crashtest.machine.Io;
import dev.varve.crashtest.machine.SimulatedMachine;
import dev.varve.store.Config;
import dev.varve.store.Store;
import dev.varve.store.StoreMaintenance;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Sequences of faults that take a random search long, spelled out: a seed would not stay valid. */
class RareSequencesTest {
  private static final Path STORE = Path.of("/a/b/store");
  private static final Path BACKUP = Path.of("/backup");

  private Faults faults;
  private SimulatedMachine machine;
  private Config config;

  @Test
  void directoriesThatAKilledCreationLeftAreSyncedByTheNext() {
    for (int seed = 0; seed < 48; seed++) {
      boot(seed, Options.defaults().chunkDirs(List.of(Path.of("/ssd/chunks"))));
      faults.plan(InjectedFault.KILL, EnumSet.of(Io.SYNC_DIRECTORY), seed % 6);
      assertThatThrownBy(this::commitOne).isInstanceOf(VarveException.class);
      machine.restart();
      commitOne();
      faults.crash(InjectedFault.POWER_CUT);
      machine.restart();

      assertThat(StoreMaintenance.verify(STORE, config)).isEqualTo(1);
    }
  }

  @Test
  void aFirstBackupThatIsKilledTwiceCanStillBeFinished() {
    for (int call = 0; call < 4; call++) {
      boot(call, Options.defaults());
      commitOne();
      for (int spared : List.of(9, call)) {
        faults.plan(InjectedFault.KILL, InjectedFault.KILL.places(), spared);
        assertThatThrownBy(() -> StoreMaintenance.backup(STORE, BACKUP, config))
            .isInstanceOf(VarveException.class);
        machine.restart();
      }

      assertThat(StoreMaintenance.backup(STORE, BACKUP, config)).isEqualTo(1);
    }
  }

  @Test
  void closingABatteryBackedStoreOnAFullDiskSaysSo() {
    boot(0, Options.defaults().batteryBacked(true));
    Store store = Store.open(STORE, config);
    store.commit(new Batch().add(1, 2));
    faults.fillDisk(0);

    assertThatThrownBy(store::close)
        .isInstanceOf(DiskFullException.class)
        .hasMessageContaining("after version 0, up to 1, may be lost");
    assertThat(machine.filesInUse()).isEmpty();
  }

  private void commitOne() {
    try (Store store = Store.open(STORE, config)) {
      store.commit(new Batch().add(1, 2));
    }
  }

  private void boot(int seed, Options options) {
    SplittableRandom random = new SplittableRandom(seed);
    faults = new Faults(random, _ -> {}, () -> false);
    machine = new SimulatedMachine(faults, random);
    config = Config.of(options.memory(16 << 20).logSize(16 << 10).pmemSize(128 << 10));
    config.shardsPerDirection = 2;
    config.machine = machine;
  }
}
