package dev.varve.store.view;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The views that close along with a store or a reader. */
public final class OpenViews {
  private final Set<GraphView> views = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  public GraphView view(Version version) {
    return add(new GraphView(version, this));
  }

  public SnapshotView snapshot(Version version) {
    return add(new SnapshotView(version, this));
  }

  void forget(GraphView view) {
    views.remove(view);
  }

  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
  }

  public void closeAll() {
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
