package dev.varve.crashtest.model;

import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.internal.Updates;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a batch held when it was committed. */
public record Change(List<Update> updates, Map<String, Long> positions, long clock) {
  record Update(int operation, Key source, Key target, double weight, long time, String kind) {}

  public static Change of(Batch batch) {
    Updates columns = Updates.of(batch);
    List<Update> updates = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      updates.add(
          new Update(
              columns.operation(i),
              columns.key(2 * i),
              columns.key(2 * i + 1),
              columns.weight(i),
              columns.events().time(i),
              columns.events().kindName(i)));
    }
    return new Change(updates, Map.copyOf(columns.positions()), columns.events().clock());
  }
}
