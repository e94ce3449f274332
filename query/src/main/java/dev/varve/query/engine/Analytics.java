package dev.varve.query.engine;

import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import java.nio.file.Path;

/** Where the store has algorithms run. */
public final class Analytics {
  private Analytics() {}

  /**
   * Runs an algorithm on the calling thread and others.
   *
   * @param threads applies unless the options say otherwise, and so does {@code memory}
   * @param scratch an existing directory for the external engine, whose files lose their names as
   *     soon as they are open
   */
  public static Result run(
      Algorithm algorithm,
      Subject subject,
      RunOptions options,
      int threads,
      long memory,
      Path scratch) {
    Plan plan =
        Plan.choose(
            subject,
            algorithm.needs(),
            options.engine(),
            options.threads().orElse(threads),
            options.memory().orElse(memory));
    Job job = new Job(algorithm, subject, options, plan, scratch);
    try {
      return job.finish(algorithm.run(job));
    } finally {
      job.close();
    }
  }
}
