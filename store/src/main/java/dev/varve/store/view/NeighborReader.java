package dev.varve.store.view;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.history.History;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import dev.varve.query.point.PointReader;
import java.util.function.IntPredicate;

/** Reads the edges of single vertices of a version, by id. It belongs to one thread. */
final class NeighborReader implements PointReader {
  private final Version version;
  private final Ranking ranking;
  private final History runs;
  private final IntPredicate isRetired;
  private final Records current;

  /** For all that is not the list of {@link #neighbors}. */
  private final Records records;

  NeighborReader(Version version) {
    this.version = version;
    ranking = version.stack.ranking();
    runs = version.stack.history(0);
    isRetired = version.keys::isRetired;
    current = new Records(version.shape().weighted());
    records = new Records(version.shape().weighted());
  }

  @Override
  public Records neighbors(Direction direction, int id) {
    return read(direction, id, current);
  }

  private Records read(Direction direction, int id, Records records) {
    records.clear();
    runs.read(direction, id, records);
    version.read(direction, id, records);
    if (version.keys.mark().retired() > 0) {
      records.dropIf(isRetired);
    }
    records.resolveToLive(version.shape().rule());
    return records;
  }

  /** Takes time for what has changed since the stack, unless vertices have been removed since. */
  @Override
  public int degree(Direction direction, int id) {
    if (version.keys.mark().retired() > version.stack.retired()) {
      return read(direction, id, records).size();
    }
    int rank = ranking.rank(id);
    int degree = version.stack.degree(direction, rank);
    records.clear();
    version.read(direction, id, records);
    records.dropIf(isRetired);
    records.resolve();
    for (int i = 0; i < records.size(); i++) {
      boolean existed =
          !Double.isNaN(version.stack.weight(direction, rank, ranking.rank(records.neighbor(i))));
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
    version.read(direction, id, records);
    Combine rule = version.shape().rule();
    int since = records.size();
    while (since > 0
        && !(records.neighbor(since - 1) == neighbor
            && (records.removes(since - 1) || rule == Combine.LAST))) {
      since--;
    }
    // From the last word on the edge that does not depend on those before it.
    double weight =
        since == 0
            ? version.stack.weight(direction, ranking.rank(id), ranking.rank(neighbor))
            : records.removes(since - 1) ? Double.NaN : records.weight(since - 1);
    for (int i = since; i < records.size(); i++) {
      if (records.neighbor(i) == neighbor) {
        weight = Double.isNaN(weight) ? records.weight(i) : rule.apply(weight, records.weight(i));
      }
    }
    return weight;
  }
}
