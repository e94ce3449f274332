package dev.varve.platform;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Workers in groups, one on the NUMA node of each arena, so that an arena is touched only from its
 * own node. Where nothing is bound there is just one group.
 */
public final class Crews implements AutoCloseable {
  /** One piece of a group's work. */
  @FunctionalInterface
  public interface Task {
    /** Does piece {@code index} of {@code group}. No two threads share a {@code worker} number. */
    void run(int group, int worker, int index);
  }

  private final Workers all;
  private final List<Node> nodes;
  private final List<Workers> bound = new ArrayList<>();
  private final int perGroup;

  /** Shares {@code threads} among the nodes of the arenas. */
  public Crews(String name, int threads, List<Node> nodes) {
    this.nodes = nodes;
    all = new Workers(name, threads, Node.ANY);
    perGroup = Math.ceilDiv(threads, nodes.size());
    if (nodes.stream().allMatch(Node::binds)) {
      nodes.forEach(
          node ->
              bound.add(
                  new Workers(
                      name.replace("varve-", "varve-n" + node.id() + "-"), perGroup, node)));
    }
  }

  /** Makes one unbound group of {@code workers}. */
  public Crews(Workers workers) {
    nodes = List.of(Node.ANY);
    all = workers;
    perGroup = workers.count();
  }

  /** Returns unbound workers, for work that belongs to no node. */
  public Workers all() {
    return all;
  }

  public int groups() {
    return Math.max(1, bound.size());
  }

  public int groupOf(int arena) {
    return bound.isEmpty() ? 0 : arena;
  }

  /** Returns a bound on the worker numbers, also those of {@link #all}. */
  public int count() {
    return Math.max(all.count(), bound.size() * perGroup);
  }

  public Node node(int worker) {
    return bound.isEmpty() ? Node.ANY : nodes.get(worker / perGroup);
  }

  /**
   * Runs each group's tasks on its own threads, and throws the first failure after all have ended.
   *
   * @param tasks gives the number of a group's tasks
   * @param brief whether the work is too little to be worth waking a thread that need not be woken
   */
  public void forEach(IntUnaryOperator tasks, boolean brief, Task task) {
    if (!bound.isEmpty()) {
      try (Resources jobs = new Resources()) {
        for (int i = 0; i < bound.size(); i++) {
          int group = i;
          jobs.add(
              bound
                  .get(group)
                  .start(
                      tasks.applyAsInt(group),
                      (worker, index) -> task.run(group, group * perGroup + worker, index)),
              Workers.Job::join);
        }
      }
    } else if (brief) {
      for (int index = 0, count = tasks.applyAsInt(0); index < count; index++) {
        task.run(0, 0, index);
      }
    } else {
      all.forEach(tasks.applyAsInt(0), (worker, index) -> task.run(0, worker, index));
    }
  }

  @Override
  public void close() {
    all.close();
    bound.forEach(Workers::close);
  }
}
