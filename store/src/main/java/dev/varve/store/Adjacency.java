package dev.varve.store;

import dev.varve.chunkstore.History;
import dev.varve.chunkstore.Ranking;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.function.IntPredicate;

/** Reads the edges of single vertices of a cut, by id. It belongs to one thread. */
final class Adjacency {
  private final Cut cut;
  private final Ranking ranking;
  private final History runs;
  private final IntPredicate isRetired;
  private final Records records;

  Adjacency(Cut cut) {
    this.cut = cut;
    ranking = cut.stack.ranking();
    runs = cut.stack.history(0);
    isRetired = cut.keys::isRetired;
    records = new Records(cut.tiers.shape.weighted());
  }

  /** Returns a vertex's neighbours, sorted by id. The next call reuses the list. */
  Records neighbors(Direction direction, int id) {
    records.clear();
    runs.read(direction, id, records);
    cut.read(direction, id, records);
    return resolve(records, cut);
  }

  /** Reduces a vertex's history to its neighbours at the cut's version. */
  static Records resolve(Records history, Cut cut) {
    if (cut.keys.mark().retired() > 0) {
      history.dropIf(cut.keys::isRetired);
    }
    if (history.resolve()) {
      history.dropRemovals();
    }
    return history;
  }

  /** Takes time for what has changed since the stack, unless vertices have been removed since. */
  int degree(Direction direction, int id) {
    if (cut.keys.mark().retired() > cut.stack.retired()) {
      return neighbors(direction, id).size();
    }
    int rank = ranking.rank(id);
    int degree = cut.stack.degree(direction, rank);
    records.clear();
    cut.read(direction, id, records);
    records.dropIf(isRetired);
    records.resolve();
    for (int i = 0; i < records.size(); i++) {
      boolean existed =
          !Double.isNaN(cut.stack.weight(direction, rank, ranking.rank(records.neighbor(i))));
      degree += (records.removes(i) ? 0 : 1) - (existed ? 1 : 0);
    }
    return degree;
  }

  /** Returns the weight of an edge, or NaN if there is none. */
  double weight(int source, int target) {
    // Hubs get low ids, so the end with the higher one is likely to have the shorter history.
    Direction direction = source >= target ? Direction.OUT : Direction.IN;
    int id = Math.max(source, target);
    int neighbor = Math.min(source, target);
    records.clear();
    cut.read(direction, id, records);
    for (int i = records.size() - 1; i >= 0; i--) {
      if (records.neighbor(i) == neighbor) {
        return records.removes(i) ? Double.NaN : records.weight(i);
      }
    }
    return cut.stack.weight(direction, ranking.rank(id), ranking.rank(neighbor));
  }
}
