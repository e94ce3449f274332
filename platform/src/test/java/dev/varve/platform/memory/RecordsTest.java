package dev.varve.platform.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RecordsTest {
  @Property(seed = "1", tries = 300)
  void resolvingKeepsTheLastWordOnEachNeighbour(
      @ForAll List<@IntRange(min = -20, max = 19) Integer> history,
      @ForAll boolean weighted,
      @ForAll boolean removals) {
    Records records = new Records(weighted);
    Map<Integer, Double> model = new TreeMap<>();
    double weight = 0;
    for (int step : history) {
      int neighbor = (step < 0 ? ~step : step) * 100_000_000;
      weight = weighted ? weight - 0.1 : 1;
      records.add(removals && step < 0 ? neighbor | Records.REMOVED : neighbor, weight);
      model.put(neighbor, weight);
      model.keySet().removeIf(key -> key == neighbor && removals && step < 0);
    }

    if (records.resolve()) {
      records.dropRemovals();
    }

    List<Map.Entry<Integer, Double>> found = new ArrayList<>();
    for (int i = 0; i < records.size(); i++) {
      found.add(Map.entry(records.neighbor(i), records.weight(i)));
    }
    assertThat(found).containsExactlyElementsOf(model.entrySet());
  }
}
