package dev.varve.platform.threads;

import dev.varve.platform.Resources;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Workers in groups, one on the NUMA node of each arena, so that an arena is touched only from its
 * own node. Where nothing is bound there is just one group.
 */
public final class NodeWorkers implements AutoCloseable {

  private final Workers all;
  private final List<Node> nodes;
  private final List<Workers> bound = new ArrayList<>();
  private final int perGroup;

  /**
   * Shares {@code threads} among the nodes of the arenas. Those in the {@code background} give way
   * to commits.
   */
  public NodeWorkers(String name, int threads, List<Node> nodes, boolean background) {
    this.nodes = nodes;
    all = new Workers(name, threads, Node.ANY, background);
    perGroup = Math.ceilDiv(threads, nodes.size());
    if (nodes.stream().allMatch(Node::binds)) {
      nodes.forEach(
          node ->
              bound.add(
                  new Workers(
                      name.replace("varve-", "varve-n" + node.id() + "-"),
                      perGroup,
                      node,
                      background)));
    }
  }

  /** Returns unbound workers, for work that belongs to no node. */
  public Workers all() {
    return all;
  }

  /** Returns a bound on the worker numbers, also those of {@link #all}. */
  public int count() {
    return Math.max(all.count(), bound.size() * perGroup);
  }

  public Node node(int worker) {
    return bound.isEmpty() ? Node.ANY : nodes.get(worker / perGroup);
  }

  /**
   * Runs a task for each item on a thread of its arena's node, and throws the first failure after
   * all have ended.
   *
   * @param brief whether the work is too little to be worth waking a thread that need not be woken
   */
  public void forEachByArena(
      int[] items, IntUnaryOperator arenaOf, boolean brief, Workers.Task task) {
    if (!bound.isEmpty()) {
      try (Resources jobs = new Resources()) {
        for (int i = 0; i < bound.size(); i++) {
          int arena = i;
          int[] own =
              Arrays.stream(items).filter(item -> arenaOf.applyAsInt(item) == arena).toArray();
          jobs.add(
              bound
                  .get(arena)
                  .start(
                      own.length,
                      (worker, index) -> task.run(arena * perGroup + worker, own[index])),
              Workers.Tasks::join);
        }
      }
    } else if (brief) {
      for (int item : items) {
        task.run(0, item);
      }
    } else {
      all.forEach(items.length, (worker, index) -> task.run(worker, items[index]));
    }
  }

  @Override
  public void close() {
    all.close();
    bound.forEach(Workers::close);
  }
}
