package dev.varve.chunkstore;

import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A history in plain collections. */
final class Changes implements History {
  private record Change(int word, double weight) {}

  private final Shape shape;
  private final List<Map<Integer, List<Change>>> lists = List.of(new HashMap<>(), new HashMap<>());

  Changes(Shape shape) {
    this.shape = shape;
  }

  void put(int source, int target, int flag, double weight) {
    list(Direction.OUT, source).add(new Change(target | flag, weight));
    list(Direction.IN, target).add(new Change(source | flag, weight));
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    lists.get(index(direction)).forEach((id, list) -> sizes.add(id, list.size()));
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    for (int id : lists.get(index(direction)).keySet()) {
      Records records = new Records(shape.weighted());
      read(direction, id, records);
      sink.append(id, records);
    }
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    lists
        .get(index(direction))
        .getOrDefault(id, List.of())
        .forEach(c -> into.add(c.word, c.weight));
  }

  private List<Change> list(Direction direction, int id) {
    return lists.get(index(direction)).computeIfAbsent(id, k -> new ArrayList<>());
  }

  private int index(Direction direction) {
    return shape.stored(direction) == Direction.OUT ? 0 : 1;
  }
}
