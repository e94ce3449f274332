package dev.varve.recovery;

import dev.varve.core.DamageException;
import dev.varve.platform.Resources;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationLoader;
import dev.varve.pmemstore.GenerationState;
import dev.varve.recovery.Manifest.Filled;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;

/**
 * The log and the generations of a store, held so that they can be copied beside its writer. If the
 * writer reuses one of them meanwhile, that shows as damage, for {@link Retries} to judge.
 */
final class HotCopy implements AutoCloseable {
  private final Home home;
  private final Manifest.Hot hot;
  private final List<Generation> sources = new ArrayList<>();
  private final Optional<LogCopy> log;
  private final Resources resources;

  /**
   * {@code pins} pins a generation by its id, if the store's writer is in this process and has it.
   */
  HotCopy(Home home, Manifest manifest, LongFunction<Optional<Generation>> pins) {
    this.home = home;
    hot = manifest.hot();
    try (Resources parts = new Resources()) {
      for (Filled filled : hot.generations()) {
        GenerationState state = filled.state();
        sources.add(
            parts.add(pins.apply(state.id()).orElseGet(() -> open(state)), Generation::release));
      }
      // What the writer takes away soonest is read first. Open files outlive their deletion.
      log = readLog(manifest).map(read -> parts.add(read, LogCopy::close));
      resources = parts.transfer();
    }
  }

  /** Returns the version of the last commit. */
  long version() {
    long checkpoint = hot.checkpoint().version();
    return log.map(read -> read.version(checkpoint)).orElse(checkpoint);
  }

  /** Writes checked copies to ordinary files, and returns what a manifest needs to find them. */
  Manifest.Hot writeTo(Home target, LongSupplier newId, Workers workers) {
    List<Filled> generations = new ArrayList<>();
    for (Filled filled : hot.generations()) {
      GenerationState state = filled.state();
      GenerationState copied = state.withFile(newId.getAsLong());
      try (Arenas copy =
          new Arenas(
              new FileMedium(home.disk()), target.layout(), copied.fileId(), state.capacity())) {
        sources.get(generations.size()).copyTo(state, copy);
      }
      try {
        Verifier.verify(target, copied, workers);
      } catch (DamageException e) {
        target.sweep(id -> id == copied.fileId());
        Verifier.verify(home, state, workers); // Name the source, if the fault is there.
        throw e;
      }
      generations.add(new Filled(copied, filled.end()));
    }
    Manifest.Log copiedLog =
        log.map(read -> read.writeTo(target, newId.getAsLong())).orElse(Manifest.Log.NONE);
    return hot.at(hot.checkpoint(), copiedLog, generations);
  }

  @Override
  public void close() {
    resources.close();
  }

  /**
   * A running battery-backed writer overwrites its log at will, so its copy ends at the checkpoint.
   */
  private Optional<LogCopy> readLog(Manifest manifest) {
    if (!hot.log().overwritable()) {
      return hot.log().exists() ? Optional.of(new LogCopy(home, manifest)) : Optional.empty();
    }
    return home.disk()
        .lockForReading(Home.lockFile(home.root()))
        .map(
            lock -> {
              try (lock) {
                return new LogCopy(home, manifest);
              }
            });
  }

  private Generation open(GenerationState state) {
    try (Resources onFailure = new Resources()) {
      Generation stored = onFailure.add(home.storedGeneration(state), Generation::release);
      new GenerationLoader(stored, state).requireOpen();
      onFailure.keep();
      return stored;
    }
  }
}
