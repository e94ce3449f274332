package dev.varve.query.kernels;

import dev.varve.core.Direction;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.LocalGraph;

/**
 * Gabow's depth-first search for strong components (2000), with no recursion. It reads each list
 * once: a neighbour that is yet to be visited moves to the top of the vertices that wait, and is
 * visited from the last vertex that named it.
 */
public final class PathBasedSearch {
  /**
   * In place of a component: not visited yet. A vertex on the stack has {@code ON_STACK - place}.
   */
  public static final int OPEN = -1;

  private static final int WAITING = -2;
  private static final int ON_STACK = -3;
  private static final int NONE = -1;

  private final LocalGraph lists;
  private final IntColumn component;

  /**
   * The visited vertices that have no component yet, and the places on it at which one may start.
   */
  private final IntColumn stack;

  private final IntColumn starts;
  private int stacked;
  private int started;

  /**
   * The links of a list with the path of the search, and above each of its vertices those that wait
   * for it.
   */
  private final IntColumn below;

  private final IntColumn above;
  private int top = NONE;

  /** So many vertices are {@link #OPEN}. */
  public PathBasedSearch(Graph graph, IntColumn component, int open) {

    this.component = component;
    stack = graph.ints(open);
    starts = graph.ints(open);
    below = graph.ints();
    above = graph.ints();
    lists = graph.local();
  }

  public void searchFrom(int root) {
    if (component.get(root) != OPEN) {
      return;
    }
    push(root);
    while (top != NONE) {
      if (component.get(top) == WAITING) {
        visit(top);
      } else {
        leave(top);
      }
    }
  }

  private void visit(int vertex) {
    component.set(vertex, ON_STACK - stacked);
    starts.set(started++, stacked);
    stack.set(stacked++, vertex);
    for (int i = 0, count = lists.read(vertex, Direction.OUT); i < count; i++) {
      int neighbor = lists.neighbor(i);
      int state = component.get(neighbor);
      if (state <= ON_STACK) {
        // A cycle closes, and all on it are one component.
        while (starts.get(started - 1) > ON_STACK - state) {
          started--;
        }
      } else if (state == OPEN) {
        push(neighbor);
      } else if (state == WAITING && neighbor != top) {
        below.set(above.get(neighbor), below.get(neighbor));
        above.set(below.get(neighbor), above.get(neighbor));
        push(neighbor);
      }
    }
  }

  private void leave(int vertex) {
    top = below.get(vertex);
    int place = ON_STACK - component.get(vertex);
    if (starts.get(started - 1) == place) {
      started--;
      while (stacked > place) {
        component.set(stack.get(--stacked), vertex);
      }
    }
  }

  private void push(int vertex) {
    component.set(vertex, WAITING);
    below.set(vertex, top);
    if (top != NONE) {
      above.set(top, vertex);
    }
    top = vertex;
  }
}
