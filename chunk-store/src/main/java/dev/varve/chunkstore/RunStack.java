package dev.varve.chunkstore;

import dev.varve.chunkstore.history.History;
import dev.varve.core.Direction;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * A graph as a base run under upper runs, all in the base's ranks. With no runs it is empty.
 *
 * <p>An upper run holds only real differences: what it removes is there below it, and what it adds
 * is not, unless it also removes it to give it a new weight. So a vertex's edges are its added
 * lists less its removed lists, as multisets too. The rank of a vertex that was removed after the
 * base was written stays, with no edges.
 *
 * <p>The stack does not count as a user of its runs.
 */
public record RunStack(Shape shape, List<Run> runs) {
  public Ranking ranking() {
    return runs.isEmpty() ? Ranking.IDENTITY : runs.getFirst().ranking();
  }

  /** Returns the number of ranks. */
  public int ranks() {
    return runs.isEmpty() ? 0 : ranking().ranks(runs.getLast().contents().ids());
  }

  /** Returns how many ids were retired when the top run was written. */
  public int retired() {
    return runs.isEmpty() ? 0 : runs.getLast().contents().retired();
  }

  /** Returns the sum of all out-degrees. */
  public long records() {
    return runs.stream()
        .mapToLong(run -> run.added(Direction.OUT).records() - run.removed(Direction.OUT).records())
        .sum();
  }

  /** Returns the number of edges; an undirected one counts once. */
  public long edges() {
    return shape.edges(records(), loops());
  }

  public int degree(Direction direction, int rank) {
    int degree = 0;
    for (Run run : runs) {
      degree += degree(run.added(direction), rank) - degree(run.removed(direction), rank);
    }
    return degree;
  }

  /**
   * Returns the weight of the edge between two ranks (1 if unweighted), or NaN if there is none.
   */
  public double weight(Direction direction, int rank, int neighbor) {
    for (int i = runs.size() - 1; i >= 0; i--) {
      Lists added = runs.get(i).added(direction);
      int entry = added.entry(rank);
      int place = entry < 0 ? -1 : added.find(entry, neighbor);
      if (place >= 0) {
        return added.weight(entry, place);
      }
      Lists removed = runs.get(i).removed(direction);
      entry = removed.entry(rank);
      if (entry >= 0 && removed.find(entry, neighbor) >= 0) {
        break;
      }
    }
    return Double.NaN;
  }

  /** Returns the ranks that have a list in the runs from number {@code first} up. */
  public BitSet touched(Direction direction, int first) {
    BitSet ranks = new BitSet();
    for (Run run : runs.subList(first, runs.size())) {
      for (Lists lists : List.of(run.added(direction), run.removed(direction))) {
        for (int entry = 0; entry < lists.entries(); entry++) {
          if (lists.degree(entry) > 0) {
            ranks.set(lists.vertex(entry));
          }
        }
      }
    }
    return ranks;
  }

  /** Returns the stack with one more run on top. */
  public RunStack with(Run top) {
    return new RunStack(shape, Stream.concat(runs.stream(), Stream.of(top)).toList());
  }

  public List<Long> ids() {
    return runs.stream().map(Run::id).toList();
  }

  /** Returns the lowest {@code count} runs. */
  public RunStack lowest(int count) {
    return new RunStack(shape, runs.subList(0, count));
  }

  /** Returns the runs from number {@code first} up as records by id. */
  public History history(int first) {
    return History.of(
        runs.subList(first, runs.size()).stream().map(run -> run.history(ranking())).toList());
  }

  public long loops() {
    return runs.stream().mapToLong(run -> run.contents().loops()).sum();
  }

  private static int degree(Lists lists, int rank) {
    int entry = lists.entry(rank);
    return entry < 0 ? 0 : lists.degree(entry);
  }
}
