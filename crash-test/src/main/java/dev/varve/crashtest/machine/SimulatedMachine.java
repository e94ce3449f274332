package dev.varve.crashtest.machine;

import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Medium;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.media.MemoryMedium;
import dev.varve.platform.threads.Topology;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.random.RandomGenerator;

/** The machine as the store sees it. It starts with an empty root directory. */
public final class SimulatedMachine implements Machine {
  private final Faults faults;
  private final RandomGenerator random;
  private final SimulatedDisk disk;

  /** Its clock is past the times of all events that the tester makes up. */
  private long seconds = Instant.parse("2100-01-01T00:00:00Z").getEpochSecond();

  public SimulatedMachine(Faults faults, RandomGenerator random) {
    this.faults = faults;
    this.random = random;
    disk = new SimulatedDisk(faults, random);
  }

  /** Starts the next process, after doing to the devices what the end of the last one does. */
  public void restart() {
    if (faults.restart() == InjectedFault.POWER_CUT) {
      disk.cutPower();
    }
    disk.releaseAll();
  }

  /** Returns the files that are open, mapped or locked. */
  public List<Path> filesInUse() {
    return disk.held();
  }

  /** Tells whether a log has started a new lap since {@link #forgetWrap}. */
  public boolean hasWrapped() {
    return disk.wrapped;
  }

  public void forgetWrap() {
    disk.wrapped = false;
  }

  @Override
  public Disk disk() {
    return disk;
  }

  @Override
  public Medium medium(String name, List<Path> directories) {
    return switch (name) {
      case "pmem", "llpl" -> new SimulatedPmem(disk);
      case "memory" -> new MemoryMedium();
      default -> new FileMedium(disk);
    };
  }

  @Override
  public Topology topology() {
    return Topology.UNIFORM;
  }

  @Override
  public long newId() {
    return random.nextLong(1, Long.MAX_VALUE);
  }

  @Override
  public Instant now() {
    return Instant.ofEpochSecond(++seconds);
  }

  @Override
  public Path temporaryDirectory() {
    return Path.of("/");
  }

  @Override
  public boolean allowsThreads() {
    return false;
  }
}
