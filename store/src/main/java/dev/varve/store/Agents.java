package dev.varve.store;

import dev.varve.store.Store.Step;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The threads that drive a writer's stages, and who wakes whom. */
final class Agents {
  /** How long a few commits wait for company before they are applied, unless a view asks sooner. */
  private static final Duration APPLY_INTERVAL = Duration.ofMillis(250);

  private static final Duration IDLE = Duration.ofSeconds(1);

  private Agents() {}

  static List<Agent> start(Writer writer) {
    Agent log = new Agent("varve-log", IDLE, stepper(writer, Step.LOG));
    Agent apply = new Agent("varve-applier", APPLY_INTERVAL, writer.pipeline::patientStep);
    Agent compact = new Agent("varve-compactor", IDLE, stepper(writer, Step.COMPACT));
    Agent merge = new Agent("varve-merger", IDLE, stepper(writer, Step.MERGE));
    writer.committer.drivenBy(
        log.thread(),
        () -> {
          if (writer.pipeline.hasFullBatch()) {
            apply.wake();
          }
        });
    writer.compactor.onWork(
        () -> {
          compact.wake();
          merge.wake();
        });
    List<Agent> all = List.of(log, apply, compact, merge);
    all.forEach(Agent::start);
    return all;
  }

  /** Returns what takes one step, and tells whether more of that kind may be due. */
  static BooleanSupplier stepper(Writer writer, Step step) {
    return switch (step) {
      case LOG -> writer.committer::step;
      case APPLY -> writer.pipeline::step;
      case COMPACT -> writer.compactor::step;
      case MERGE -> writer.publisher::step;
    };
  }
}
