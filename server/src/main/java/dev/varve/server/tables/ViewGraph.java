package dev.varve.server.tables;

import dev.varve.View;
import dev.varve.core.Key;
import dev.varve.formats.write.Graph;
import java.util.function.Consumer;

/** A view as the writers of files see it. Each edge that they take moves the {@code meter}. */
@SuppressWarnings("exports")
public record ViewGraph(View view, Runnable meter) implements Graph {
  public ViewGraph(View view) {
    this(view, () -> {});
  }

  @Override
  public boolean directed() {
    return view.directed();
  }

  @Override
  public boolean weighted() {
    return view.weighted();
  }

  @Override
  public long edgeCount() {
    return view.edgeCount();
  }

  @Override
  public void forEachVertex(Consumer<Key> consumer) {
    view.forEachVertex(consumer);
  }

  @Override
  public void forEachEdge(EdgeConsumer consumer) {
    view.forEachEdge(
        (source, target, weight) -> {
          consumer.accept(source, target, weight);
          meter.run();
        });
  }
}
