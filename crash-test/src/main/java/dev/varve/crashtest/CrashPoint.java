package dev.varve.crashtest;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What the store was doing when it crashed. Where one job runs inside another, the first counts.
 */
enum CrashPoint {
  BACKUP("StoreMaintenance"),
  RECOVERY("Store.open"),
  KEY_INDEX("KeyIndexer.update"),
  EVACUATION("ArenaPool.evacuate"),
  COMPACTION("Compactor.spill"),
  WRITE_THROUGH("Applier.writeThrough"),
  FLUSH("HotWriter.flush", "Applier"),
  CHECKPOINT("HotWriter.checkpoint"),
  RENUMBERING("Reclaimer"),
  SHRINKING("HotWriter.shrink"),
  MERGE("Merger"),
  CLOSE("Store.close"),
  DROP("Publisher.drop"),
  SNAPSHOT("Publisher"),
  ARENA_GROWTH("HotWriter"),
  KEY_TEXT("Keys.limitTextInMemory"),
  COMMIT("GroupWriter"),
  /** A {@link #RECOVERY} of a store that has never been open. */
  CREATION,
  /** A {@link #COMMIT} that starts a new lap of the log. */
  WRAP_AROUND,
  /** Between two calls that touch a device. */
  IDLE,
  /** In a real process, which does not say. */
  RUNNING;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> callers;

  CrashPoint(String... callers) {
    this.callers = List.of(callers);
  }

  /** Tells from the calling thread's stack. */
  static CrashPoint here(boolean created, boolean wrapped) {
    Set<String> stack = new HashSet<>();
    StackWalker.getInstance()
        .forEach(
            frame -> {
              String name = frame.getClassName();
              if (name.startsWith("dev.varve.") && !name.startsWith("dev.varve.crashtest.")) {
                String type = name.substring(name.lastIndexOf('.') + 1);
                stack.add(type);
                stack.add(type + "." + frame.getMethodName());
              }
            });
    for (CrashPoint point : values()) {
      if (point.callers.stream().anyMatch(stack::contains)) {
        return switch (point) {
          case RECOVERY -> created ? RECOVERY : CREATION;
          case COMMIT -> wrapped ? WRAP_AROUND : COMMIT;
          default -> point;
        };
      }
    }
    return IDLE;
  }
}
