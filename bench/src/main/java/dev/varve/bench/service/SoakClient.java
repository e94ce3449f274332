package dev.varve.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.View;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;

/**
 * One client of the soak. It alone changes the edges of its sources, so it knows what each read
 * must answer. They come from a fixed set, so the graph stops growing.
 */
final class SoakClient implements Callable<Long> {
  static final int CLIENTS = 64;
  private static final int SOURCES = 256;
  private static final int TARGETS = 32;
  private static final int ROWS = 200;

  private final int id;
  private final ServiceProcess service;
  private final BooleanSupplier over;
  private final Random random;
  private final BitSet present = new BitSet();
  private long sequence;
  private long wrong;
  private String job = "";

  SoakClient(int id, ServiceProcess service, BooleanSupplier over) {
    this.id = id;
    this.service = service;
    this.over = over;
    random = new Random(id);
  }

  /** Returns the number of rounds, each of a write and a read. */
  @Override
  public Long call() throws IOException {
    while (!over.getAsBoolean()) {
      int source = write();
      String vertex = "/v1/vertices/" + key(source);
      switch (random.nextInt(20)) {
        case 0 -> service.get(vertex + "/khop?hops=2&limit=100");
        case 1 -> analytics();
        default -> {
          List<String> read = service.get(vertex + "/neighbors").findValuesAsText("vertex");
          wrong += read.stream().map(Long::valueOf).toList().equals(expected(source)) ? 0 : 1;
        }
      }
    }
    return sequence;
  }

  /** Returns the wrong answers that this client got, and its sources that are wrong in a view. */
  long faults(View view) {
    long faults = wrong;
    for (int source = 0; source < SOURCES; source++) {
      List<Long> stored =
          view.outNeighbors(key(source)).stream()
              .map(k -> Long.valueOf(k.toString()))
              .sorted()
              .toList();
      faults += stored.equals(expected(source)) ? 0 : 1;
    }
    return faults;
  }

  /** Toggles some edges, now and then sending the request twice, and returns one of the sources. */
  private int write() throws IOException {
    StringBuilder rows = new StringBuilder();
    int edge = 0;
    // The first request names all sources.
    for (int i = 0; i < (sequence == 0 ? SOURCES : ROWS); i++) {
      edge = sequence == 0 ? i * TARGETS : random.nextInt(SOURCES * TARGETS);
      present.flip(edge);
      rows.append(present.get(edge) ? "+ " : "- ").append(key(edge / TARGETS));
      rows.append(' ').append(target(edge)).append('\n');
    }
    sequence++;
    String path = "/v1/edges?client=soak" + id + "&sequence=" + sequence;
    byte[] body = rows.toString().getBytes(UTF_8);
    wrong += service.post(path, body).has("duplicate") ? 1 : 0;
    if (sequence % 50 == 0) {
      wrong += service.post(path, body).has("duplicate") ? 0 : 1;
    }
    return edge / TARGETS;
  }

  /** The first client keeps a job going; the others look at the schedule. */
  private void analytics() throws IOException {
    if (id > 0) {
      wrong += service.get("/v1/status").path("schedule").has("error") ? 1 : 0;
      return;
    }
    String state = job.isEmpty() ? "done" : service.get(job).path("state").asText();
    if (!state.matches("queued|running")) {
      wrong += state.equals("done") ? 0 : 1;
      byte[] components = "{\"algorithm\": \"components\"}".getBytes(UTF_8);
      job = "/v1/jobs/" + service.post("/v1/jobs", components).path("id").asText();
    }
  }

  private List<Long> expected(int source) {
    int first = source * TARGETS;
    return present.get(first, first + TARGETS).stream()
        .mapToObj(i -> target(first + i))
        .sorted()
        .toList();
  }

  private long key(int source) {
    return (long) id * SOURCES + source;
  }

  private long target(int edge) {
    return (31 * key(edge / TARGETS) + 509L * (edge % TARGETS)) % (CLIENTS * SOURCES);
  }
}
