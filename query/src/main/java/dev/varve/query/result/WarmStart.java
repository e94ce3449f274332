package dev.varve.query.result;

import dev.varve.chunkstore.Ranking;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;
import dev.varve.query.DoubleColumn;
import dev.varve.query.IntColumn;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import dev.varve.query.loops.VertexMaps;
import dev.varve.query.state.VertexSet;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries an earlier result over by id: ranks change with every base run, and ids only with the
 * epoch.
 */
public final class WarmStart {
  /**
   * Where a result comes from.
   *
   * @param store keeps the keys readable, and is the same for all versions of one epoch of an open
   *     store
   */
  public record Origin(Class<?> algorithm, RefCount store, long version) {}

  private final Origin origin;
  private final Numbering numbering;
  private final VertexMaps maps;
  private final VertexSet all;
  private final @Nullable RunResult previous;
  private boolean used;

  public WarmStart(
      Origin origin, Numbering numbering, RunOptions options, VertexMaps maps, VertexSet all) {
    this.origin = origin;
    this.numbering = numbering;
    this.maps = maps;
    this.all = all;
    previous =
        options.startFrom().orElse(null) instanceof RunResult given
                && given.entries instanceof ValueTable old
                && old.origin.algorithm == origin.algorithm
            ? given
            : null;
  }

  public Origin origin() {
    return origin;
  }

  public boolean wasUsed() {
    return used;
  }

  public boolean recall(DoubleColumn into) {
    if (previous == null
        || !(previous.entries instanceof ValueTable old)
        || !fits(old)
        || old.kind() == Result.Kind.KEY) {
      return false;
    }
    Ranking ranking = numbering.ranking();
    return carry(
        previous,
        vertex -> {
          int rank = earlierRank(old, ranking.id(vertex), vertex);
          into.set(vertex, rank < 0 ? Double.NaN : old.value(rank));
        });
  }

  /** No commit after {@code lastRemoval} has removed anything. */
  public boolean recallGroups(IntColumn into, long lastRemoval) {
    if (previous == null
        || !(previous.entries instanceof ValueTable old)
        || !fits(old)
        || old.meaning != Values.Meaning.GROUPS
        || old.origin.version < lastRemoval
        || old.keys.mark().retired() != numbering.keys().mark().retired()) {
      return false;
    }

    Ranking ranking = numbering.ranking();
    return carry(
        previous,
        vertex -> {
          int rank = earlierRank(old, ranking.id(vertex), vertex);
          into.set(vertex, rank < 0 ? vertex : ranking.rank(old.ids.get(old.label(rank))));
        });
  }

  /** Goes by keys where the ids have changed, since labels are meant to outlast that. */
  public boolean recallLabels(IntColumn into) {
    if (previous == null
        || !(previous.entries instanceof ValueTable old)
        || old.kind() != Result.Kind.KEY
        || !previous.users.tryRetain()) {
      return false;
    }
    try {
      maps.visit(all, vertex -> into.set(vertex, -1));
      BitSet labels = new BitSet();
      old.forEach(false, rank -> labels.set(old.labelId(rank)));
      Int2IntMap heirs = new Int2IntOpenHashMap();
      old.forEach(
          true,
          rank -> {
            int vertex = vertexNow(old, old.id(rank));
            if (vertex >= 0) {
              int label = vertexNow(old, old.labelId(rank));
              if (label < 0 && !labels.get(old.id(rank))) {
                heirs.putIfAbsent(old.labelId(rank), vertex);
              }
              into.set(vertex, label >= 0 ? label : heirs.getOrDefault(old.labelId(rank), -1));
            }
          });
    } finally {
      previous.users.release();
    }
    used = true;
    return true;
  }

  /** Returns the vertex that has the key of an earlier id, or -1. */
  private int vertexNow(ValueTable old, int id) {
    KeyView keys = numbering.keys();
    int now =
        old.origin.store == origin.store && id < keys.mark().ids() && !keys.isRetired(id)
            ? id
            : keys.id(old.keys.key(id));
    return now < 0 ? -1 : numbering.ranking().rank(now);
  }

  /** Paged columns are left out, since ids would visit them at random. */
  private boolean fits(ValueTable old) {
    return old.origin.store == origin.store
        && old.origin.version <= origin.version
        && !old.columns.isPaged()
        && !maps.columns().isPaged();
  }

  private boolean carry(RunResult answer, IntConsumer copy) {
    if (!answer.users.tryRetain()) {
      return false;
    }
    try {
      maps.visit(all, copy);
    } finally {
      answer.users.release();
    }
    used = true;
    return true;
  }

  /** Returns -1 for a new id. On the same base run a vertex has the rank that it had. */
  private static int earlierRank(ValueTable old, int id, int rank) {
    if (old.keys.isRetired(id)) {
      return -1;
    } else if (rank < old.ids.bound() && old.ids.get(rank) == id) {
      return rank;
    }
    return id < old.keys.mark().ids() ? old.rank(id) : -1;
  }
}
