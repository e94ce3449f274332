package dev.varve.cli.process;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps the heap of a long command near what is alive in it. The launcher's serial collector would
 * rather grow its old generation, up to a quarter of the machine's memory, than collect it.
 */
public final class HeapTrimmer {
  private static final Duration PERIOD = Duration.ofSeconds(5);

  private long kept = Runtime.getRuntime().totalMemory();

  public static void start() {
    Thread.ofPlatform().daemon().name("varve-heap").start(new HeapTrimmer()::keep);
  }

  private void keep() {
    while (true) {
      LockSupport.parkNanos(PERIOD.toNanos());
      if (Runtime.getRuntime().totalMemory() > kept && isSerial()) {
        System.gc();
        kept = Runtime.getRuntime().totalMemory();
      }
    }
  }

  private static boolean isSerial() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .anyMatch(collector -> collector.getName().equals("MarkSweepCompact"));
  }
}
