package dev.varve.store;

import dev.varve.platform.threads.StepAgent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The threads that drive a writer's stages, and who wakes whom. */
final class Background {

  /** How long a few commits wait for company before they are applied, unless a view asks sooner. */
  private static final Duration APPLY_INTERVAL = Duration.ofMillis(250);

  /** The others are woken when they have work, so this only bounds a wait for room on a disk. */
  private static final Duration IDLE = Duration.ofSeconds(1);

  /** The merger looks whether a new epoch is due after so many vertices are removed. */
  private static final int RETIRED_PER_WAKE = 1024;

  private volatile int retiredAtWake;
  private final List<StepAgent> agents = new ArrayList<>();
  private volatile List<StepAgent> coldAgents = List.of();

  /** Starts the threads. */
  void start(Writer writer) {
    // The log's agent goes on after a failure, to refuse what is queued.
    StepAgent log = add("varve-log", IDLE, writer.committer::step, writer);
    StepAgent merge = add("varve-merger", IDLE, whileWriting(writer, writer.merger::step), writer);
    StepAgent apply =
        add(
            "varve-applier",
            APPLY_INTERVAL,
            whileWriting(writer, writer.hotWriter::patientStep),
            writer);
    BooleanSupplier compaction =
        () -> {
          boolean worked = writer.compactor.step();
          if (worked) {
            merge.wake();
          }
          return worked;
        };
    StepAgent compact = add("varve-compactor", IDLE, whileWriting(writer, compaction), writer);
    writer.committer.drivenBy(
        log.thread(),
        () -> {
          if (writer.hotWriter.hasFullBatch()) {
            apply.wake();
          }
          int retired = writer.opening.keys.peek().mark().retired();
          if (Math.abs(retired - retiredAtWake) >= RETIRED_PER_WAKE) {
            retiredAtWake = retired;
            merge.wake();
          }
        });
    coldAgents = List.of(compact, merge);
    agents.forEach(agent -> agent.thread().start());
  }

  /** Says that there may be something to compact or to merge. */
  void wake() {
    coldAgents.forEach(StepAgent::wake);
  }

  /** Waits for the steps that are under way. */
  void stop() {
    agents.forEach(StepAgent::stop);
  }

  private StepAgent add(String name, Duration idle, BooleanSupplier step, Writer writer) {
    StepAgent agent = new StepAgent(name, idle, step, writer.health, writer::freeBytes);
    agents.add(agent);
    return agent;
  }

  private static BooleanSupplier whileWriting(Writer writer, BooleanSupplier step) {
    return () -> writer.health.failure().isEmpty() && step.getAsBoolean();
  }
}
