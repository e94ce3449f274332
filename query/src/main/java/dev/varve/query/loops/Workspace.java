package dev.varve.query.loops;

import dev.varve.query.lists.VertexBlock;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.stream.Stream;

/** The team of a run, with the working memory of each of its workers. */
public final class Workspace {
  /** What one worker has to itself. */
  public static final class Worker {
    public final int[] vertices = new int[Ranges.BLOCK];
    public final double[] values = new double[Ranges.BLOCK];
    public final VertexBlock block = new VertexBlock();
    public final Outbox outbox;
    public final FrontierBuilder.Part next;

    /** How many neighbours the algorithm has asked for. */
    public long records;

    private Worker(Gathering gathering, FrontierBuilder.Part next) {
      this.next = next;
      outbox = new Outbox(gathering, next);
    }
  }

  public final Team team;
  final FrontierBuilder next;
  private final Gathering gathering;
  private final Worker[] workers;
  private final VertexSet any;

  /** Those of each worker, once a round has needed them. */
  private Woken[] woken = {};

  private boolean listing;

  /**
   * Equips a team.
   *
   * @param any a set of the run's vertices
   */
  public Workspace(Team team, VertexSet any) {
    this.team = team;
    this.any = any;
    next = new FrontierBuilder(team, any);
    gathering = new Gathering(team.size());
    workers = new Worker[team.size()];
    Arrays.setAll(workers, _ -> new Worker(gathering, next.newPart()));
  }

  public Worker worker(int number) {
    return workers[number];
  }

  /** Runs work that posts values to the outboxes, and sees them all gathered. */
  public void posting(EdgeRound round, boolean shared, Runnable work) {
    for (int i = 0; i < (shared ? workers.length : 1); i++) {
      workers[i].outbox.begin(round, shared);
    }
    work.run();
    if (shared) {
      emptyBins();
    }
  }

  /** Returns the vertices that have woken or were selected since the last call. */
  public VertexSet takeFrontier() {
    if (!listing) {
      return next.take();
    }
    listing = false;
    if (next.isEmpty()) {
      int[][] parts = new int[woken.length][];
      for (int i = 0; i < parts.length; i++) {
        parts[i] = woken[i].take();
      }
      return any.ofParts(parts);
    }
    for (Woken some : woken) {
      some.drain(workers[0].vertices, workers[0].next::addOwned);
    }
    return next.take();
  }

  /**
   * Returns where a worker's fused push puts what wakes. The first call is on the run's own thread.
   */
  public Woken woken(int worker) {
    if (woken.length == 0) {
      byte[] marks = new byte[any.bound()];
      woken = Stream.generate(() -> new Woken(marks)).limit(workers.length).toArray(Woken[]::new);
    }
    return woken[worker];
  }

  /** Makes what fused pushes wake from now on a part of the next frontier. */
  public void beginListing() {
    if (!listing) {
      listing = true;
      boolean wraps = woken(0).round == Byte.MAX_VALUE;
      if (wraps) {
        Arrays.fill(woken[0].marks, (byte) 0);
      }
      for (Woken each : woken) {
        each.round = (byte) (wraps ? 1 : each.round + 1);
      }
    }
  }

  /** Returns some lists as they are, in the form of a set. */
  VertexSet listOf(int[][] parts) {
    return any.ofParts(parts);
  }

  /** Returns a set of vertices, which may repeat in the array. It reorders them. */
  public VertexSet setOf(int[] vertices) {
    workers[0].next.addOwned(vertices, vertices.length);
    return next.take();
  }

  public long records() {
    long records = 0;
    for (Worker worker : workers) {
      records += worker.records;
    }
    return records;
  }

  /** A worker gathers the same bins in every round, and starts the next with what woke in them. */
  private void emptyBins() {
    long waiting = 0;
    for (Worker worker : workers) {
      waiting += worker.outbox.binned();
    }
    int bins = gathering.bins();
    int tasks = Math.min(bins, workers.length);
    team.forEach(
        waiting == 0 ? 0 : tasks,
        team.shares(waiting * Bin.GATHER_WORK),
        (worker, task) -> {
          for (int bin = bins * task / tasks; bin < bins * (task + 1) / tasks; bin++) {
            for (Worker sender : workers) {
              sender.outbox.handOver(bin, workers[worker].next);
            }
          }
        });
  }
}
