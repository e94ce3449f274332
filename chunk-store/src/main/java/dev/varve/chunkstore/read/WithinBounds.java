package dev.varve.chunkstore.read;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;

/** The edges of a store without time whose weights pass a filter. */
record WithinBounds(Layers whole, Filter filter) implements History {
  @Override
  public void read(Direction direction, int id, Records into) {
    Cursor cursor = whole.cursor().open(direction, id);
    for (int neighbor; (neighbor = cursor.next()) >= 0; ) {
      if (filter.passes(cursor.weight())) {
        into.add(neighbor, cursor.weight());
      }
    }
  }

  @Override
  public void readEdge(int source, int target, Records into) {
    double weight = whole.cursor().weight(source, target);
    if (filter.passes(weight)) {
      into.add(target, weight);
    }
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    whole.history().addSizes(direction, sizes);
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    pourEach(direction, whole.vertices().ids(), id -> id, true, sink);
  }
}
