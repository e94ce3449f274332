package dev.varve.query.memory;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.query.lists.StackLists;
import dev.varve.query.parallel.Team;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@link Adjacency} of a stack from one run to the next: until its top run is freed, or
 * another run needs the memory.
 */
public final class KeptArrays {
  private record Use(Run top, Direction direction, int bound, boolean weighted) {}

  /** The one that was used last comes last. */
  private final Map<Use, Adjacency> kept = new LinkedHashMap<>();

  /**
   * Lets go of what a run on that stack will not use, the oldest first, until no more than so many
   * bytes of it are left.
   */
  public synchronized void limit(RunStack stack, boolean weighted, long bytes) {
    List<Use> others =
        kept.keySet().stream()
            .filter(
                use ->
                    stack.runs().isEmpty()
                        || use.top != stack.runs().getLast()
                        || use.weighted != weighted)
            .toList();
    long left = bytes;
    for (Use use : others.reversed()) {
      left -= requireNonNull(kept.get(use)).bytes();
      if (left < 0) {
        drop(use);
      }
    }
  }

  /** Returns the arrays, of which the caller is then a user. */
  Adjacency open(StackLists layers, Direction direction, int bound, Team team) {
    Use use = new Use(layers.stack.runs().getLast(), direction, bound, layers.weighted);
    Adjacency lists = take(use);
    if (lists == null) {
      lists = new Adjacency(layers.stack, direction, bound, layers.weighted, team);
      use.top.derived(use, () -> use, this::drop);
    }
    lists.users.retain();
    keep(use, lists);
    return lists;
  }

  private synchronized @Nullable Adjacency take(Use use) {
    Adjacency lists = kept.get(use);
    if (lists != null) {
      lists.users.retain();
    }
    return lists;
  }

  private synchronized void keep(Use use, Adjacency lists) {
    drop(use);
    kept.put(use, lists);
  }

  private synchronized void drop(Use use) {
    Adjacency lists = kept.remove(use);
    if (lists != null) {
      lists.users.release();
    }
  }
}
