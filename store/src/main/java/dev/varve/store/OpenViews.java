package dev.varve.store;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The views that close along with a store or a reader. */
final class OpenViews {
  private final Set<GraphView> views = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  GraphView view(Cut cut) {
    return add(new GraphView(cut, this));
  }

  SnapshotView snapshot(Cut cut) {
    return add(new SnapshotView(cut, this));
  }

  void forget(GraphView view) {
    views.remove(view);
  }

  void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
  }

  void closeAll() {
    closed = true;
    views.forEach(GraphView::close);
  }

  private <T extends GraphView> T add(T view) {
    views.add(view);
    if (closed) {
      view.close();
    }
    requireOpen();
    return view;
  }
}
