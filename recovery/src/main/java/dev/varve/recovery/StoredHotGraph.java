package dev.varve.recovery;

import dev.varve.adjacency.HotGraph;
import dev.varve.adjacency.ShardLoader;
import dev.varve.core.DamageException;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.platform.Resources;
import java.util.function.Consumer;

/** Opens the hot tiers of a store that has no writer, for reading. */
public final class StoredHotGraph {

  private StoredHotGraph() {}

  /**
   * Gives an empty hot graph the stored generations and the log, which it loads when they are read.
   * Restores the keys of the log, and returns the last commit.
   *
   * @param resources gets what must stay open as long as the graph
   */
  public static CommitPoint open(
      Home home,
      Manifest manifest,
      HotGraph hot,
      Keys keys,
      Consumer<DamageException> onDamage,
      Resources resources) {
    ShardLoader loader = new ShardLoader(hot, onDamage);
    for (Manifest.Filled filled : manifest.hot().generations()) {
      loader.add(filled.state(), filled.end(), home.storedArenas(filled.state()));
    }
    if (!manifest.hot().log().exists()) {
      return manifest.hot().checkpoint();
    }
    Replay replay = resources.add(new Replay(home, manifest), Replay::close);
    replay.damage().ifPresent(onDamage);
    CommitPoint last = replay.restoreKeys(keys);
    loader.add(replay.range(), last);
    return last;
  }
}
