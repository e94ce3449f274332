package dev.varve.store;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.DiskFullException;
import dev.varve.keys.KeyState;
import dev.varve.platform.Resources;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Progress;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Empties frozen generations onto the SSD, and recycles their arenas.
 *
 * <p>Arenas that an earlier opening left are deleted instead: a reader in another process may have
 * mapped them, and keeps their bytes that way.
 */
final class Compactor implements AutoCloseable {
  private final Turns turns;
  private final Writing writing;
  private final Tiers tiers;
  private final long arenaBytes;
  private final Set<Long> ownArenas = new HashSet<>();

  /** A generation that the manifest no longer names, but cuts may still read. */
  private @Nullable Generation retired;

  private @Nullable Arenas vacant;
  private volatile boolean leftToPublisher;
  private volatile Runnable onWork = () -> {};

  Compactor(Writing writing, long arenaBytes) {
    this.writing = writing;
    this.arenaBytes = arenaBytes;
    tiers = writing.tiers();
    turns = new Turns(writing.health());
  }

  /** Says whom to wake when a generation is frozen or a spill is written. */
  void onWork(Runnable wake) {
    onWork = wake;
  }

  void wake() {
    onWork.run();
  }

  /**
   * Has {@link #step} leave the frozen generation alone, because a snapshot is about to take it in.
   */
  void leaveToPublisher(boolean leave) {
    leftToPublisher = leave;
  }

  /** Compacts the frozen generation, if there is one, and tells whether there was. */
  boolean step() {
    return !tiers.layers().frozen().isEmpty() && !leftToPublisher && compact();
  }

  boolean compact() {
    return turns.get(
        () -> {
          List<Generation> frozen = tiers.layers().frozen();
          frozen.forEach(this::spill);
          return !frozen.isEmpty();
        });
  }

  /** Returns arenas for the next generation, after doing whatever it takes to empty them. */
  Arenas vacantArenas() {
    long start = System.nanoTime();
    boolean stalls = !tiers.layers().frozen().isEmpty();
    Arenas arenas =
        turns.get(
            () -> {
              tiers.layers().frozen().forEach(this::spill);
              Generation old = retired;
              if (old != null) {
                forEachCut(cut -> cut.leave(old));
                recycle(old);
              }
              if (vacant == null) {
                vacant =
                    new Arenas(writing.medium(), tiers.layout, tiers.machine.newId(), arenaBytes);
                ownArenas.add(vacant.fileId());
              }
              return vacant;
            });
    if (stalls) {
      writing.counters().arenaStalls.increment();
      writing.counters().arenaStallNanos.add(System.nanoTime() - start);
    }
    return arenas;
  }

  /** Hands over what {@link #vacantArenas} returned. */
  Arenas takeVacantArenas() {
    return turns.get(
        () -> {
          Arenas taken = Objects.requireNonNull(vacant);
          vacant = null;
          return taken;
        });
  }

  /**
   * Installs a stack that holds everything up to {@code progress}, and drops the spills and the
   * generation that it makes needless.
   *
   * @param run the stack's one new run
   * @param snapshots puts the stack into the manifest
   */
  void settle(RunStack stack, Run run, Progress progress, UnaryOperator<Manifest.Cold> snapshots) {
    turns.run(
        () -> {
          Manifest before = writing.ledger().manifest();
          List<Manifest.Spill> left =
              before.cold().spills().stream()
                  .filter(spill -> spill.version() > progress.version())
                  .toList();
          List<Generation> covered =
              tiers.layers().frozen().stream()
                  .filter(generation -> end(generation).version() <= progress.version())
                  .toList();
          Progress settled =
              before.cold().settled().version() > progress.version()
                  ? before.cold().settled()
                  : progress;
          writing.install(
              run,
              manifest ->
                  without(covered, manifest, settled)
                      .with(snapshots.apply(manifest.cold().withSpills(settled, left))));
          tiers.change(
              layers ->
                  new Layers(
                      stack,
                      progress.version(),
                      layers
                          .spills()
                          .subList(layers.spills().size() - left.size(), layers.spills().size()),
                      layers.generations().subList(covered.size(), layers.generations().size())));
          covered.forEach(this::retire);
        });
  }

  /** Installs {@code merged} in place of the spills from number {@code first} up to {@code end}. */
  void replaceSpills(int first, int end, Run merged) {
    turns.run(
        () -> {
          writing.install(
              merged,
              manifest -> {
                List<Manifest.Spill> spills = manifest.cold().spills();
                Manifest.Spill spill =
                    new Manifest.Spill(merged.id(), spills.get(end - 1).version());
                return manifest.with(
                    manifest
                        .cold()
                        .withSpills(manifest.cold().settled(), splice(spills, first, end, spill)));
              });
          tiers.change(layers -> layers.withSpills(splice(layers.spills(), first, end, merged)));
        });
  }

  /**
   * Writes a new key index if one is due. It only makes opening faster, so a full disk can do
   * without.
   */
  void indexKeys() {
    turns.run(
        () -> {
          KeyState keys = writing.ledger().manifest().keys();
          if (keys.needsIndex()) {
            long id = tiers.machine.newId();
            try {
              tiers.keys.writeIndex(id, keys.mark());
              writing
                  .ledger()
                  .update(
                      manifest -> manifest.with(manifest.keys().withIndex(id, keys.mark().ids())));
            } catch (DiskFullException e) {
              tiers.keys.deleteIndex(id);
            }
          }
        });
  }

  /** Runs {@code work} while the manifest and the layers agree on the spills. */
  <T> T steadily(Supplier<T> work) {
    return turns.get(work);
  }

  /** Deletes the arenas that hold nothing. */
  void finish() {
    turns.run(
        () -> {
          if (retired != null) {
            retired.arenas().delete();
          }
          if (vacant != null) {
            vacant.delete();
          }
        });
  }

  @Override
  public void close() {
    if (vacant != null) {
      vacant.close();
    }
  }

  private void spill(Generation generation) {
    Progress end = end(generation);
    try (Resources resources = new Resources()) {
      HotHistory history = new HotHistory(tiers, generation, false);
      Run run =
          resources.add(
              tiers
                  .builder()
                  .spill(tiers.machine.newId(), history, Cut.vertices(tiers.keys.at(end.keys()))),
              Run::release);
      writing.install(
          run,
          manifest -> {
            List<Manifest.Spill> spills =
                Layers.join(
                    manifest.cold().spills(), List.of(new Manifest.Spill(run.id(), end.version())));
            return without(List.of(generation), manifest, end)
                .with(manifest.cold().withSpills(end, spills));
          });
      tiers.change(
          layers ->
              layers
                  .withSpills(Layers.join(layers.spills(), List.of(run)))
                  .withGenerations(layers.generations().subList(1, layers.generations().size())));
      forEachCut(cut -> cut.replace(generation, run));
    }
    writing.counters().bytesRead.add(generation.bytes());
    retire(generation);
    writing.counters().compactions.increment();
    indexKeys();
    wake();
  }

  private Progress end(Generation generation) {
    return writing.ledger().manifest().hot().generations().stream()
        .filter(filled -> filled.state().id() == generation.id())
        .findFirst()
        .orElseThrow()
        .end();
  }

  /** Returns the manifest without some generations, and with the keys that their runs need. */
  private Manifest without(List<Generation> gone, Manifest manifest, Progress settled) {
    List<Manifest.Filled> left =
        manifest.hot().generations().stream()
            .filter(
                filled ->
                    gone.stream().noneMatch(generation -> generation.id() == filled.state().id()))
            .toList();
    return Writing.withKeys(tiers, manifest, settled).with(manifest.hot().withGenerations(left));
  }

  private void retire(Generation generation) {
    retired = generation;
    if (tiers.cuts().stream().noneMatch(cut -> cut.uses(generation))) {
      recycle(generation);
    }
  }

  private void recycle(Generation generation) {
    retired = null;
    Arenas arenas = tiers.discard(generation);
    if (ownArenas.contains(arenas.fileId())) {
      vacant = arenas;
    } else {
      try (arenas) {
        tiers.home.sweep(id -> id == arenas.fileId());
      }
    }
  }

  private void forEachCut(Consumer<Cut> action) {
    for (Cut cut : tiers.cuts()) {
      if (cut.users.tryRetain()) {
        try {
          action.accept(cut);
        } finally {
          cut.users.release();
        }
      }
    }
  }

  private static <T> List<T> splice(List<T> list, int first, int end, T replacement) {
    return Layers.join(
        Layers.join(list.subList(0, first), List.of(replacement)), list.subList(end, list.size()));
  }
}
