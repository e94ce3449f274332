package dev.varve.query.algorithms;

import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.LongColumn;
import dev.varve.query.Needs;
import dev.varve.query.Neighbors;
import dev.varve.query.Values;
import dev.varve.query.kernels.Checks;
import java.util.Arrays;

/**
 * Label propagation as Graphalytics defines it. In each round all vertices at once take the label
 * that most of their edges lead to or come from, and the smallest key wins a tie.
 */
public record Communities(int iterations) implements Algorithm {
  /**
   * The name of the figure that says how many vertices took another label in the last round. Labels
   * can swap for ever.
   */
  public static final String UNSETTLED = "unsettled";

  /** Refuses a negative number of rounds. */
  public Communities {
    Checks.requireAtLeast(0, iterations, "iterations");
  }

  /** Runs ten rounds. */
  public Communities() {
    this(10);
  }

  @Override
  public Needs needs() {
    return Needs.columns(24).ignoringWeights().withLists();
  }

  @Override
  public Values run(Graph graph) {
    // A label is a place in the order of keys.
    IntColumn byKey = graph.verticesByKey();
    IntColumn label = graph.ints();
    IntColumn next = graph.ints();
    for (int place = 0, count = graph.vertexCount(); place < count; place++) {
      label.set(byKey.get(place), place);
    }
    Ballot[] ballots = new Ballot[graph.threads()];
    HubBallot hubs = new HubBallot(label, graph.longs());
    Arrays.setAll(ballots, thread -> new Ballot(label, hubs));
    double changed = 1;
    for (int round = 0; round < iterations && changed > 0; round++) {
      graph.listMap(
          graph.all(),
          Along.BOTH,
          (thread, v, neighbors) -> next.set(v, ballots[thread].winner(v, neighbors)));
      changed =
          graph.sum(
              graph.all(),
              v -> {
                int before = label.get(v);
                label.set(v, next.get(v));
                return before == next.get(v) ? 0 : 1;
              });
      graph.progress((round + 1.0) / iterations);
    }
    graph.report(UNSETTLED, iterations == 0 ? 0 : changed);
    graph.vertexMap(graph.all(), v -> label.set(v, byKey.get(label.get(v))));
    return Values.labels(label);
  }

  /** One thread's count of votes, in a hash table that is as large as the list at hand. */
  private static final class Ballot {
    /** A vertex with more votes is a hub. */
    private static final int MOST_VOTES = 1 << 17;

    private final IntColumn label;
    private final HubBallot hubs;
    private int[] votes = new int[16];
    private int[] candidates = {};
    private int[] counts = {};

    Ballot(IntColumn label, HubBallot hubs) {
      this.label = label;
      this.hubs = hubs;
    }

    int winner(int vertex, Neighbors neighbors) {
      int size = 0;
      for (int other; (other = neighbors.next()) >= 0; size += neighbors.isMutual() ? 2 : 1) {
        if (size + 2 > MOST_VOTES) {
          return hubs.winner(votes, size, other, neighbors);
        } else if (size + 2 > votes.length) {
          votes = Arrays.copyOf(votes, 2 * votes.length);
        }
        votes[size] = other;
        votes[size + 1] = other;
      }
      // A loop of its own, in which the cache misses overlap.
      for (int i = 0; i < size; i++) {
        votes[i] = label.get(votes[i]);
      }
      return size == 0 ? label.get(vertex) : count(size);
    }

    private int count(int size) {
      int slots = Integer.highestOneBit(size + size / 2) * 2;
      if (slots > counts.length) {
        candidates = new int[slots];
        counts = new int[slots];
      }
      Arrays.fill(counts, 0, slots, 0);
      int shift = Integer.numberOfLeadingZeros(slots) + 1;
      long best = 0;
      for (int i = 0; i < size; i++) {
        int vote = votes[i];
        int slot = (vote * 0x9E3779B9) >>> shift;
        while (counts[slot] != 0 && candidates[slot] != vote) {
          slot = (slot + 1) & (slots - 1);
        }
        candidates[slot] = vote;
        best = Math.max(best, (long) ++counts[slot] << 32 | (Integer.MAX_VALUE - vote));
      }
      return Integer.MAX_VALUE - (int) best;
    }
  }

  /** Counts the votes of one hub at a time in a column, so that its list need not fit the heap. */
  private static final class HubBallot {
    private final IntColumn label;

    /** For each label: the number of the count that it was last in, and its votes there. */
    private final LongColumn tally;

    private long number;
    private long best;

    HubBallot(IntColumn label, LongColumn tally) {
      this.label = label;
      this.tally = tally;
    }

    /** Goes on from the neighbours that have been read, and the current one. */
    synchronized int winner(int[] read, int size, int current, Neighbors neighbors) {
      number++;
      best = 0;
      for (int i = 0; i < size; i++) {
        add(read[i], 1);
      }
      for (int other = current; other >= 0; other = neighbors.next()) {
        add(other, neighbors.isMutual() ? 2 : 1);
      }
      return Integer.MAX_VALUE - (int) (best & Integer.MAX_VALUE);
    }

    private void add(int voter, int votes) {
      int vote = label.get(voter);
      long count = Math.max(tally.get(vote), number << 32) + votes;
      tally.set(vote, count);
      best = Math.max(best, (count & 0xffff_ffffL) << 31 | (Integer.MAX_VALUE - vote));
    }
  }
}
