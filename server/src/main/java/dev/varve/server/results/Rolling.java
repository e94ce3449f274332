package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Stretch;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.RunOptions;
import dev.varve.server.KeyPage;
import dev.varve.server.TableReply;
import dev.varve.server.ViewSpec;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.tables.Readings;
import dev.varve.server.tables.RollingTable;
import dev.varve.server.tables.Table;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.StringJoiner;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/**
 * Runs an algorithm on each stretch of time, and sends the results as they come, so that none is
 * kept. One request does so at a time, since a run may use all threads and the budget.
 */
public final class Rolling {
  /** What a job's body would have. */
  private static final String JOB =
      "algorithm engine source target iterations damping tolerance resolution samples seed hops"
          + " direction use-weights ties above below "
          + ViewSpec.PARAMETERS
          + " rolling";

  public static final String PARAMETERS = JOB + " top";

  private final Varve store;
  private final Semaphore turn = new Semaphore(1);

  public Rolling(Varve store) {
    this.store = store;
  }

  public Reply run(Call call) {
    Arguments given = call.arguments();
    Readings readings = ViewSpec.readings(given);
    TemporalAmount length =
        readings
            .rolling()
            .orElseThrow(() -> new Refusal(400, "rolling must be given, as in rolling=1d"));
    ZoneId zone = readings.zone();
    int top = given.integer("top", 1, KeyPage.MAX_LIMIT).orElse(0);
    ObjectNode body = Json.object().put("algorithm", given.text("algorithm"));
    for (String name : JOB.split(" ", -1)) {
      given.find(name).ifPresent(value -> body.put(name, value));
    }
    JobSpec spec = JobSpec.of(body, JobSpec.Use.ROLLING);
    RunOptions options = spec.options().cancelWhen(call.client()::isGone);
    try (Resources all = new Resources()) {
      if (!turn.tryAcquire()) {
        throw new Refusal(429, "a rolling run is under way; try again when it is done");
      }
      all.add(turn, Semaphore::release);
      View view = spec.graph().open(store);
      all.add(view, View::close);
      spec.check(view);
      String cutShort = cutShort(view.stretches(length, zone));
      Table table =
          new RollingTable(
              view, length, zone, spec.entry(), spec.algorithm(), options, top, (_, _) -> {});
      Reply reply = TableReply.send(given, view.version(), () -> table, all.transfer()::close);
      return cutShort.isEmpty() ? reply : reply.with("Varve-Cut-Short", cutShort);
    }
  }

  /** Returns those that are not whole, as intervals of ISO 8601. */
  private static String cutShort(Stream<Stretch> stretches) {
    StringJoiner list = new StringJoiner(", ");
    stretches.forEachOrdered(
        stretch -> {
          Supervision.poll();
          if (!stretch.whole()) {
            list.add(stretch.from() + "/" + stretch.to());
          }
        });
    return list.toString();
  }
}
