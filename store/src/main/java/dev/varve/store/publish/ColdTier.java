package dev.varve.store.publish;

import dev.varve.adjacency.ArenaPool;
import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunFiles;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.DiskFullException;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.platform.health.Counters;
import dev.varve.recovery.Ledger;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.store.view.Version;
import dev.varve.store.view.Versions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Puts new runs in place: in the manifest, and then among those that readers get. */
public final class ColdTier {

  /** The runs, pinned, and the last commit in them. */
  record Settled(RunSet runs, CommitPoint point) {}

  private final Ledger ledger;

  private final RunFiles files;
  private final CurrentKeys keys;
  private final CurrentRuns runs;
  private final ArenaPool arenas;
  private final Counters counters;

  public ColdTier(
      Ledger ledger,
      RunFiles files,
      CurrentKeys keys,
      CurrentRuns runs,
      ArenaPool arenas,
      Counters counters) {
    this.ledger = ledger;
    this.files = files;
    this.keys = keys;
    this.runs = runs;
    this.arenas = arenas;
    this.counters = counters;
  }

  Cold state() {
    return ledger.manifest().cold();
  }

  /** Returns the runs, of which only those that take the publisher's lock remove any. */
  RunSet runs() {
    return runs.peek();
  }

  Vertices vertices(KeyMark mark) {
    return Version.vertices(keys.peek().at(mark));
  }

  synchronized Settled pin() {
    return new Settled(runs.pin(), state().settled());
  }

  Version openNewest(Versions versions) {
    Manifest manifest = ledger.manifest();
    return versions.of(manifest, manifest.cold().newest());
  }

  /** Changes which snapshots are kept. */
  void change(UnaryOperator<Cold> change) {
    ledger.update(manifest -> manifest.with(change.apply(manifest.cold())));
  }

  /**
   * Adds the spill of the generation that ends at {@code end}, unless a snapshot has that already.
   */
  synchronized void addSpill(Run spill, CommitPoint end) {
    if (end.version() <= state().settled().version()) {
      spill.delete(files);
      return;
    }
    Manifest.Spill entry = new Manifest.Spill(spill.id(), end.version());
    int count = state().spills().size();
    install(
        spill,
        end,
        cold -> cold.withSpills(end, splice(cold.spills(), count, count, List.of(entry))));
  }

  /**
   * Puts {@code merged} in place of the spills from number {@code first} up to {@code end}.
   *
   * @param snapshots does the same for the snapshots that are to have it too
   */
  synchronized void replaceSpills(int first, int end, Run merged, UnaryOperator<Cold> snapshots) {
    Manifest.Spill entry = new Manifest.Spill(merged.id(), state().spills().get(end - 1).version());
    install(
        merged,
        state().settled(),
        cold ->
            snapshots.apply(
                cold.withSpills(
                    cold.settled(), splice(cold.spills(), first, end, List.of(entry)))));
  }

  /** Drops spills whose events have all expired. */
  synchronized void dropSpills(Set<Long> ids) {
    change(
        cold ->
            cold.withSpills(
                cold.settled(),
                cold.spills().stream().filter(spill -> !ids.contains(spill.run())).toList()));
    reopen();
  }

  /**
   * Installs a stack, whose top run is new and which holds everything up to {@code version}. Drops
   * the spills and the generation that it makes needless.
   *
   * @param reached the last commit in any run, the new one included
   * @param snapshots puts the stack into the manifest
   */
  synchronized void replaceStack(
      RunStack stack, long version, CommitPoint reached, UnaryOperator<Cold> snapshots) {
    List<Manifest.Spill> left =
        state().spills().stream()
            .filter(spill -> stack.shape().keepsTime() || spill.version() > version)
            .toList();
    CommitPoint settled =
        state().settled().version() > reached.version() ? state().settled() : reached;
    install(
        stack.runs().getLast(), settled, cold -> snapshots.apply(cold.withSpills(settled, left)));
  }

  /** Replaces the keys and all runs by those of a new epoch. */
  synchronized void replaceEpoch(Keys renumbered, List<Run> all, UnaryOperator<Cold> change) {
    ledger.update(
        manifest -> manifest.withEpoch(keys.peek(), renumbered, change.apply(manifest.cold())));
    keys.replace(renumbered);
    reopen(all.toArray(Run[]::new));
  }

  /** Deletes the files with an id, unless the manifest names them or may do so. */
  void deleteIfUnnamed(long id) {
    ledger.deleteIfUnnamed(id);
  }

  /**
   * Has the manifest name a new run, and no frozen generation up to {@code settled}. If there is no
   * room for that, the run goes.
   */
  private void install(Run run, CommitPoint settled, UnaryOperator<Cold> change) {
    counters.chunkBytes.add(run.bytes());
    try {
      ledger.update(
          manifest ->
              manifest
                  .withKeys(keys.peek(), settled.keys())
                  .with(manifest.hot().withoutFrozen(settled.version()))
                  .with(change.apply(manifest.cold())));
    } catch (DiskFullException e) {
      if (!ledger.manifest().runIds().contains(run.id())) {
        run.delete(files);
      }
      throw e;
    }
    reopen(run);
    arenas.retireUpTo(settled.version());
  }

  /** Gives readers the runs that the manifest names now. */
  private void reopen(Run... fresh) {
    RunSet named = state().open(runs, fresh);
    runs.replace(named);
    named.release();
  }

  static <T> List<T> splice(List<T> list, int first, int end, List<T> replacement) {
    List<T> spliced = new ArrayList<>(list);
    spliced.subList(first, end).clear();
    spliced.addAll(first, replacement);
    return List.copyOf(spliced);
  }
}
