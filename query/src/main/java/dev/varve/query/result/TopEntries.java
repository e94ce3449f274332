package dev.varve.query.result;

import dev.varve.query.Result;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;

/** Picks the greatest values of a table with a heap, in one pass. */
final class TopEntries {
  /** The {@code id} is the one whose key breaks a tie. */
  private record Candidate(double score, int id, int rank) {}

  private TopEntries() {}

  static List<Result.Entry> of(ValueTable table, int count) {
    if (count == 0) {
      return List.of();
    }
    Comparator<Candidate> worstFirst =
        Comparator.comparingDouble(Candidate::score)
            .thenComparing((a, b) -> table.keys.compare(b.id, a.id));
    PriorityQueue<Candidate> best = new PriorityQueue<>(worstFirst);
    boolean labels = table.kind() == Result.Kind.KEY;
    BitSet seen = new BitSet();
    IntConsumer offer =
        rank -> {
          double value = table.value(rank);
          double score = value < Double.POSITIVE_INFINITY ? value : Double.NEGATIVE_INFINITY;
          if ((best.size() == count && score < best.element().score)
              || (labels && seen.get(table.label(rank)))) {
            return;
          }
          if (labels) {
            seen.set(table.label(rank));
          }
          best.add(new Candidate(score, labels ? table.labelId(rank) : table.ids.get(rank), rank));
          if (best.size() > count) {
            best.remove();
          }
        };
    if (labels) {
      table.forRanksById(offer);
    } else {
      table.forRanks(offer);
    }
    return best.stream().sorted(worstFirst.reversed()).map(c -> table.entry(c.rank)).toList();
  }
}
