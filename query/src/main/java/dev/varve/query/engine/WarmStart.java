package dev.varve.query.engine;

import dev.varve.chunkstore.Ranking;
import dev.varve.platform.RefCount;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.IntColumn;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import dev.varve.query.state.VertexSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Carries an earlier result over by id: ranks change with every base run, and ids never do. */
final class WarmStart {
  /** Where a result comes from. {@code store} is {@link Subject#keysAlive}. */
  record Origin(Class<?> algorithm, RefCount store, long version) {}

  private final Origin origin;
  private final Subject subject;
  private final VertexMaps maps;
  private final VertexSet all;
  private final @Nullable Answer previous;
  private boolean used;

  WarmStart(
      Algorithm algorithm, Subject subject, RunOptions options, VertexMaps maps, VertexSet all) {
    this.subject = subject;
    this.maps = maps;
    this.all = all;
    origin = new Origin(algorithm.getClass(), subject.keysAlive(), subject.version());
    previous = options.startFrom().map(Answer.class::cast).filter(this::fits).orElse(null);
  }

  Origin origin() {
    return origin;
  }

  boolean wasUsed() {
    return used;
  }

  boolean recall(DoubleColumn into) {
    if (previous == null || previous.kind() == Result.Kind.KEY) {
      return false;
    }
    Table old = previous.table;
    Ranking ranking = subject.stack().ranking();
    return carry(
        previous,
        vertex -> {
          int rank = earlierRank(old, ranking.id(vertex), vertex);
          into.set(vertex, rank < 0 ? Double.NaN : old.value(rank));
        });
  }

  boolean recallGroups(IntColumn into) {
    if (previous == null
        || previous.table.meaning != Values.Meaning.GROUPS
        || previous.origin.version < subject.lastRemoval()
        || previous.table.keys.mark().retired() != subject.keys().mark().retired()) {
      return false;
    }
    Table old = previous.table;
    Ranking ranking = subject.stack().ranking();
    return carry(
        previous,
        vertex -> {
          int rank = earlierRank(old, ranking.id(vertex), vertex);
          into.set(vertex, rank < 0 ? vertex : ranking.rank(old.ids.get(old.label(rank))));
        });
  }

  /** Paged columns are left out, since ids would visit them at random. */
  private boolean fits(Answer answer) {
    return answer.origin.algorithm == origin.algorithm
        && answer.origin.store == origin.store
        && answer.origin.version <= origin.version
        && !answer.table.isPaged()
        && !maps.space().isPaged();
  }

  private boolean carry(Answer answer, IntConsumer copy) {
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
  private static int earlierRank(Table old, int id, int rank) {
    if (rank < old.ids.length() && old.ids.get(rank) == id) {
      return rank;
    }
    return id < old.keys.mark().ids() ? old.rank(id) : -1;
  }
}
