package dev.varve.crashtest.machine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Names. Each create, rename and delete since the last sync may vanish, whatever the others do. */
final class Directory implements Entry {
  private final Map<String, Entry> live = new TreeMap<>();
  private final Map<String, Entry> durable = new TreeMap<>();
  private final List<Consumer<Map<String, Entry>>> unsynced = new ArrayList<>();

  @Nullable Entry get(String name) {
    return live.get(name);
  }

  List<String> names() {
    return List.copyOf(live.keySet());
  }

  void link(String name, Entry entry) {
    change(names -> names.put(name, entry));
  }

  void unlink(String name, Entry entry) {
    change(names -> names.remove(name, entry));
  }

  void rename(String from, String to, Entry entry) {
    change(
        names -> {
          names.remove(from, entry);
          names.put(to, entry);
        });
  }

  void sync() {
    unsynced.forEach(change -> change.accept(durable));
    unsynced.clear();
  }

  @Override
  public void cutPower(RandomGenerator random) {
    if (unsynced.size() > 1 && random.nextInt(3) == 0) {
      // The worst order for a writer that relies on order: the newest change overtakes all others.
      unsynced.subList(0, unsynced.size() - 1).clear();
    } else {
      Survival survival = Survival.draw(random);
      unsynced.removeIf(change -> !survival.keeps());
    }
    sync();
    live.clear();
    live.putAll(durable);
    live.values().forEach(entry -> entry.cutPower(random));
  }

  private void change(Consumer<Map<String, Entry>> change) {
    change.accept(live);
    unsynced.add(change);
  }
}
