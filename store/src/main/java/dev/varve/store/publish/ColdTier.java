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
import dev.varve.log.Progress;
import dev.varve.platform.health.Counters;
import dev.varve.recovery.Ledger;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.store.view.Version;
import dev.varve.store.view.Versions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Puts new runs in place: in the manifest, and then among those that readers get. */
public final class ColdTier {

  /** The runs, pinned, and the last commit in them. */
  record Settled(RunSet runs, Progress progress) {}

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
  synchronized void addSpill(Run spill, Progress end) {
    if (end.version() <= state().settled().version()) {
      spill.delete(files);
      return;
    }
    Manifest.Spill entry = new Manifest.Spill(spill.id(), end);
    install(spill, end, cold -> cold.withSpills(end, append(cold.spills(), entry)));
    runs.replace(runs().withSpill(spill, end.version()));
    arenas.retireUpTo(end.version());
  }

  /** Puts {@code merged} in place of the spills from number {@code first} up to {@code end}. */
  synchronized void replaceSpills(int first, int end, Run merged) {
    Manifest.Spill last = state().spills().get(end - 1);
    Manifest.Spill entry = new Manifest.Spill(merged.id(), last.version(), last.time());
    install(
        merged,
        state().settled(),
        cold -> cold.withSpills(cold.settled(), splice(cold.spills(), first, end, entry)));
    runs.replace(
        runs().withSpills(splice(runs().spills(), first, end, merged), runs().settledVersion()));
  }

  /** Drops the oldest spills, all of whose events have expired. */
  synchronized void dropSpills(int count) {
    change(
        cold ->
            cold.withSpills(
                cold.settled(), List.copyOf(cold.spills().subList(count, cold.spills().size()))));
    List<Run> spills = runs().spills();
    runs.replace(
        runs()
            .withSpills(
                List.copyOf(spills.subList(count, spills.size())), runs().settledVersion()));
  }

  /**
   * Installs a stack, whose top run is new and which holds everything up to {@code version}. Drops
   * the spills and the generation that it makes needless.
   *
   * @param reached the last commit in any run, the new one included
   * @param snapshots puts the stack into the manifest
   */
  synchronized void replaceStack(
      RunStack stack, long version, Progress reached, UnaryOperator<Cold> snapshots) {
    List<Manifest.Spill> left =
        state().spills().stream()
            .filter(spill -> stack.shape().keepsTime() || spill.version() > version)
            .toList();
    Progress settled =
        state().settled().version() > reached.version() ? state().settled() : reached;
    install(
        stack.runs().getLast(), settled, cold -> snapshots.apply(cold.withSpills(settled, left)));
    List<Run> spills = runs().spills();
    runs.replace(
        new RunSet(
            stack,
            version,
            spills.subList(spills.size() - left.size(), spills.size()),
            settled.version(),
            state().newest().timed().events()));
    arenas.retireUpTo(settled.version());
  }

  /** Replaces the keys and all runs by those of a new epoch. */
  synchronized void replaceEpoch(Keys renumbered, RunSet all, UnaryOperator<Cold> change) {
    ledger.update(
        manifest -> manifest.withEpoch(keys.peek(), renumbered, change.apply(manifest.cold())));
    keys.replace(renumbered);
    runs.replace(all);
  }

  /** Deletes the files with an id, unless the manifest names them or may do so. */
  void deleteIfUnnamed(long id) {
    ledger.deleteIfUnnamed(id);
  }

  /**
   * Has the manifest name a new run, and no frozen generation up to {@code settled}. If there is no
   * room for that, the run goes.
   */
  private void install(Run run, Progress settled, UnaryOperator<Cold> change) {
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
  }

  private static <T> List<T> append(List<T> list, T last) {
    return splice(list, list.size(), list.size(), last);
  }

  private static <T> List<T> splice(List<T> list, int first, int end, T replacement) {
    List<T> spliced = new ArrayList<>(list);
    spliced.subList(first, end).clear();
    spliced.add(first, replacement);
    return List.copyOf(spliced);
  }
}
