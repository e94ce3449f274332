package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventList;
import dev.varve.chunkstore.events.Projection;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.internal.Steps;
import dev.varve.keys.KeyView;
import dev.varve.log.CommitBody;
import dev.varve.log.StreamClock;
import dev.varve.platform.memory.Records;
import dev.varve.query.standing.Standing;
import dev.varve.store.commit.DurableCommit;
import dev.varve.store.view.Version;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows the commits of a store that keeps time. An event changes its edge at once. When a step
 * expires, the vertices that had events in it are read again, and so is one whose last weight a
 * late event leaves in doubt.
 */
final class WindowFollower {
  /** What it takes for each vertex. */
  static final int BYTES_PER_VERTEX = Long.BYTES;

  private final Standing standing;
  private final Shape shape;
  private final Steps steps;
  private final int stride;

  /** The vertices that were added by themselves. */
  private final BitSet kept = new BitSet();

  private final IntSet reread = new IntOpenHashSet();
  private final IntSet mayBeGone = new IntOpenHashSet();

  /** For each id, a step that none of its out-edges has an event before. */
  private long[] oldest;

  private long firstKept;
  private long nextFirstKept;

  WindowFollower(Standing standing, Version version, Shape shape) {
    this.standing = standing;
    this.shape = shape;
    steps = requireNonNull(shape.steps());
    stride = shape.ofHistory().recordsPerEvent();
    firstKept = steps.firstKept(version.clock().time());
    nextFirstKept = firstKept;
    oldest = new long[version.vertices().ids()];
    if (steps.count() > 0 || version.clock().keepsVertices()) {
      version
          .projection()
          .forEachOutList(
              (id, cells) -> {
                oldest[id] = cells.oldestStep();
                if (cells.isKept()) {
                  synchronized (kept) {
                    kept.set(id);
                  }
                }
              });
    }
  }

  boolean needsEvents(List<DurableCommit> commits) {
    return steps.firstKept(commits.getLast().clock().time()) > firstKept
        || commits.stream()
            .anyMatch(
                commit -> {
                  CommitBody.Edges edges = requireNonNull(commit.edges());
                  return IntStream.range(0, edges.count() / stride)
                      .anyMatch(event -> isInDoubt(edges, event * stride, commit.clock()));
                });
  }

  void apply(CommitBody.Edges edges, StreamClock clock, KeyView keys) {
    nextFirstKept = steps.firstKept(clock.time());
    if (keys.mark().ids() > oldest.length) {
      int before = oldest.length;
      oldest = LongArrays.grow(oldest, keys.mark().ids());
      Arrays.fill(oldest, before, oldest.length, Steps.FOR_EVER);
    }
    for (int i = 0; i < edges.count(); i += stride) {
      int source = edges.source(i);
      int target = edges.target(i);
      long step = (long) edges.weight(i);
      if (edges.removes(i)) {
        remove(source, target);
      } else if (step == Steps.FOR_EVER) {
        standing.addVertex(source, keys);
        kept.set(source);
      } else if (step >= nextFirstKept) {
        add(source, target, step, stride == 1 ? 1 : edges.weight(i + 1), keys);
        if (isInDoubt(edges, i, clock)) {
          reread.add(source);
        }
      }
    }
  }

  /** Notes that a vertex is about to go, which may leave its neighbours without edges. */
  void beforeRemoval(int id) {
    mayBeGone.addAll(standing.neighbors(Direction.OUT, id));
    mayBeGone.addAll(standing.neighbors(Direction.IN, id));
  }

  void finish(@Nullable Version events, KeyView keys) {
    for (int id = 0; nextFirstKept > firstKept && id < keys.mark().ids(); id++) {
      if (oldest[id] < nextFirstKept) {
        reread.add(id);
      }
    }
    firstKept = nextFirstKept;
    if (!reread.isEmpty()) {
      Projection projection = requireNonNull(events).projection();
      Records list = new Records(shape.weighted());
      reread
          .intStream()
          .filter(standing::hasVertex)
          .forEach(id -> reread(id, projection.cells(id), list));
      reread.clear();
    }
    mayBeGone
        .intStream()
        .filter(id -> !kept.get(id) && !standing.hasEdges(id))
        .forEach(standing::removeVertex);
    mayBeGone.clear();
  }

  private boolean isInDoubt(CommitBody.Edges edges, int record, StreamClock clock) {
    return stride > 1
        && shape.combine() == Combine.LAST
        && !edges.removes(record)
        && (long) edges.weight(record) < steps.at(clock.time());
  }

  private void add(int source, int target, long step, double weight, KeyView keys) {
    standing.addVertex(source, keys);
    standing.addVertex(target, keys);
    double before = shape.combine() == Combine.LAST ? Double.NaN : standing.weight(source, target);
    standing.setEdge(
        source, target, Double.isNaN(before) ? weight : shape.combine().apply(before, weight));
    oldest[source] = Math.min(oldest[source], step);
    oldest[target] = shape.directed() ? oldest[target] : Math.min(oldest[target], step);
  }

  private void remove(int source, int target) {
    standing.setEdge(source, target, Double.NaN);
    mayBeGone.add(source);
    mayBeGone.add(target);
  }

  private void reread(int id, EventList cells, Records list) {
    oldest[id] = cells.oldestStep();
    list.clear();
    cells.writeEdges(list);
    for (int target : standing.neighbors(Direction.OUT, id).toIntArray()) {
      if (!list.contains(target)) {
        remove(id, target);
      }
    }
    for (int i = 0; shape.weighted() && i < list.size(); i++) {
      if (Double.compare(standing.weight(id, list.neighbor(i)), list.weight(i)) != 0) {
        standing.setEdge(id, list.neighbor(i), list.weight(i));
      }
    }
  }
}
