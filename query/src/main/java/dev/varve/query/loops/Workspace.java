package dev.varve.query.loops;

import dev.varve.query.parallel.Ranges;
import dev.varve.query.parallel.Team;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;

/** The team of a run, with the working memory of each of its workers. */
public final class Workspace {
  /** What one worker has to itself. */
  public static final class Worker {
    public final int[] vertices = new int[Ranges.BLOCK];
    public final double[] values = new double[Ranges.BLOCK];
    public final Outbox outbox;
    final FrontierBuilder.Part next;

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

  /**
   * Equips a team.
   *
   * @param any a set of the run's vertices
   */
  public Workspace(Team team, VertexSet any) {
    this.team = team;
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
    return next.take();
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
