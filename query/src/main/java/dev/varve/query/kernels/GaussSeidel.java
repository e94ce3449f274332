package dev.varve.query.kernels;

import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.SumFunction;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Settles PageRank from earlier ranks, by block Gauss-Seidel: each block of vertices already sees
 * the new ranks of the blocks before it. Ranks drift in scale, and are normalised at the end.
 *
 * <p>With blocks the ranks may swing for ever. So as soon as a sweep moves them no less than the
 * one before, all vertices become one block. That is power iteration, whose rounds have a bound.
 */
public record GaussSeidel(
    Graph graph,
    IntColumn degree,
    FloatColumn share,
    DoubleColumn sum,
    double damping,
    double tolerance) {
  private static final int BLOCKS = 4;

  /** The ranks come in {@code sum}, with NaN for new vertices, and leave in it. */
  public void settle() {
    Frontier all = graph.all();
    double least = (1 - damping) / all.size();
    graph.vertexMap(all, v -> move(v, Double.isNaN(sum.get(v)) ? least : sum.get(v)));
    // The engines that have lists can pull, so that a block costs only its own edges.
    if (!graph.hasLists() || !sweep(BLOCKS)) {
      sweep(1);
    }
    double total = graph.sum(all, this::rank);
    graph.vertexMap(all, v -> sum.set(v, rank(v) / total));
  }

  /** Tells whether the ranks have settled. */
  private boolean sweep(int count) {
    Frontier all = graph.all();
    List<Block> blocks = IntStream.range(0, count).mapToObj(i -> block(i, count)).toList();
    double before = 0;
    for (int left = FloatWalk.Stop.at(tolerance, damping).rounds(); left > 0; left--) {
      double base = graph.sum(all, this::teleported) / all.size();
      double moved = 0;
      for (Block block : blocks) {
        graph.edgeMap(all, block);
        moved += graph.sum(block.vertices, v -> move(v, base + damping * sum.get(v)));
      }
      graph.progress(Math.log(moved) / Math.log(tolerance));
      if (isSettled(moved, before)) {
        return true;
      } else if (count > 1 && before > 0 && moved >= before) {
        return false;
      }
      before = moved;
    }
    return false;
  }

  /**
   * Besides the cold run's test, the moves still to come may add up to little, at the rate at which
   * they shrink.
   */
  private boolean isSettled(double moved, double before) {
    return moved < tolerance
        || (moved < 10 * tolerance && moved * moved < (before - moved) * tolerance);
  }

  private Block block(int index, int count) {

    int from = (int) ((long) graph.bound() * index / count);
    int to = (int) (graph.bound() * (index + 1L) / count);
    return new Block(from, to, graph.filter(graph.all(), v -> v >= from && v < to), share, sum);
  }

  private double rank(int vertex) {
    return (double) share.get(vertex) * Math.max(1, degree.get(vertex));
  }

  private double teleported(int vertex) {
    return rank(vertex) * (1 - damping * Math.min(1, degree.get(vertex)));
  }

  /** Returns by how much the rank has moved. */
  private double move(int vertex, double rank) {
    int edges = Math.max(1, degree.get(vertex));
    double before = (double) share.get(vertex) * edges;
    share.set(vertex, (float) (rank / edges));
    sum.set(vertex, 0);
    return Math.abs(rank - before);
  }

  private record Block(int from, int to, Frontier vertices, FloatColumn share, DoubleColumn sum)
      implements SumFunction {
    @Override
    public double scatter(int source, double weight) {
      return share.get(source);
    }

    @Override
    public boolean gather(int target, double value) {
      sum.add(target, value);
      return false;
    }

    @Override
    public boolean cond(int target) {
      return target >= from && target < to;
    }
  }
}
