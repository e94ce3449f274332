package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.formats.Printable;
import dev.varve.server.ServiceOptions;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import io.micrometer.core.instrument.Gauge;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The clients' jobs. They run one at a time, since each may use all threads and the budget. */
public final class Jobs implements AutoCloseable {
  /** How many jobs are kept after they end, with their results. */
  public static final int KEPT = 16;

  private final Varve store;
  private final int maxJobs;
  private final Map<String, Job> all = new LinkedHashMap<>();
  private final ThreadPoolExecutor runner =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          Thread.ofPlatform().name("varve-jobs").factory());

  public Jobs(Varve store, ServiceOptions options) {
    this.store = store;
    maxJobs = options.maxJobs;
    Gauge.builder("varve.jobs.active", this, jobs -> (double) jobs.active())
        .description("Jobs that are running or waiting")
        .register(options.registry);
  }

  public Reply submit(Call call) {
    JobSpec spec = JobSpec.of(call.json(), JobSpec.Use.JOB);
    try (View view = spec.graph().open(store)) {
      spec.check(view);
    }
    synchronized (this) {
      if (active() >= maxJobs) {
        throw new Refusal(429, maxJobs + " jobs are running or waiting; try again or cancel one");
      }
      // Not a count, so that an id from before a restart never names another client's job.
      Job job = new Job(UUID.randomUUID().toString(), spec, store);
      all.put(job.id, job);
      runner.execute(job);
      forgetOldest();
      return Reply.of(202, job.describe()).with("Location", "/v1/jobs/" + job.id);
    }
  }

  public synchronized Reply list(Call call) {
    ObjectNode answer = Json.object();
    ArrayNode jobs = answer.putArray("jobs");
    all.values().forEach(job -> jobs.add(job.describe()));
    return Reply.ok(answer);
  }

  public Reply show(Call call) {
    return Reply.ok(find(call).describe());
  }

  public synchronized Reply cancel(Call call) {
    Job job = find(call);
    if (job.ended()) {
      all.remove(job.id);
    }
    job.cancel();
    runner.remove(job);
    return Reply.ok(job.describe());
  }

  public Reply result(Call call) {
    return find(call).findings().read(call, false).orElseThrow(() -> unknown(call));
  }

  private synchronized Job find(Call call) {
    Job job = all.get(call.arguments().text("id"));
    if (job == null) {
      throw unknown(call);
    }
    return job;
  }

  private static Refusal unknown(Call call) {
    String id = Printable.quote(call.arguments().text("id"));
    return new Refusal(404, "there is no job " + id + "; only the last " + KEPT + " are kept");
  }

  private synchronized long active() {
    return all.values().stream().filter(job -> !job.ended()).count();
  }

  private void forgetOldest() {
    List<Job> ended = all.values().stream().filter(Job::ended).toList();
    for (Job job : ended.subList(0, Math.max(0, ended.size() - KEPT))) {
      all.remove(job.id);
      job.cancel();
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      all.values().forEach(Job::cancel);
    }
    runner.close();
  }
}
