package dev.varve.server.tables;

import dev.varve.View;
import dev.varve.core.Key;
import dev.varve.formats.write.EdgeTable;
import dev.varve.formats.write.ExportedGraph;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.util.List;
import java.util.function.Consumer;

/**
 * A view as the writers of files see it, and as a table of edges. Each edge that they take moves
 * the {@code meter}.
 */
@SuppressWarnings("exports")
public record ViewGraph(View view, Runnable meter) implements ExportedGraph, Table {
  public ViewGraph(View view) {
    this(view, () -> {});
  }

  @Override
  public List<Heading> columns() {
    return new EdgeTable(false, weighted(), directed()).columns(Table.keyType(view));
  }

  @Override
  public void writeRows(TableWriter out) {
    new EdgeTable(false, weighted(), directed()).rows(out, this);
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
