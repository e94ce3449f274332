package dev.varve.crashtest;

import dev.varve.Options;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.DiskFullException;
import dev.varve.crashtest.machine.Faults;
import dev.varve.crashtest.machine.InjectedFault;
import dev.varve.crashtest.machine.SimulatedMachine;
import dev.varve.crashtest.model.ModelGraph;
import dev.varve.crashtest.model.ModelHistory;
import dev.varve.crashtest.model.Violation;
import dev.varve.store.Config;
import dev.varve.store.Reader;
import dev.varve.store.Store;
import dev.varve.store.StoreMaintenance;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The life of one simulated store, from its creation through many crashes, all from one seed. */
final class Trial {
  private static final Path BASE = Path.of("/simulated");
  private static final Path STORE = BASE.resolve("data/store");

  final RandomGenerator random;
  final ReportBuilder tally;
  final Setting setting;
  final ModelHistory history;
  final Workload workload;
  final ActionMix actions;
  final Faults faults;
  final NamedSnapshots names;
  final Backups backups;

  private final long seed;
  private final Scale scale;
  private final SimulatedMachine machine;
  private final FaultPlan plan;
  private final Config plain = new Config();
  private @Nullable Session session;
  private boolean created;

  /**
   * Draws a trial.
   *
   * @param own the user's workload, if any
   * @param barrierDropped tells from inside a fence or sync whether to leave it out
   */
  Trial(
      long seed,
      Options options,
      @Nullable Workload own,
      BooleanSupplier barrierDropped,
      ReportBuilder tally) {
    this.seed = seed;
    this.tally = tally;
    random = new SplittableRandom(seed);
    scale = Scale.draw(Config.of(options), own != null, random);
    setting = new Setting(options, scale, BASE, own == null, random);
    history =
        new ModelHistory(
            new ModelGraph(setting.directed, setting.rule, setting.window),
            setting.commitsAreDurable());
    workload = own != null ? own : randomWorkload();
    actions = new ActionMix(random, own == null);
    faults = new Faults(random, this::count, barrierDropped);
    plan = new FaultPlan(scale.mostCalls, random, faults, this::point);
    machine = new SimulatedMachine(faults, random);
    plain.machine = machine;
    plain.memory = 16 << 20;
    plain.warnings = _ -> {};
    names = new NamedSnapshots(random);
    backups = new Backups(BASE.resolve("backup"), plain, machine.disk());
  }

  /** Goes through at most {@code limit} crashes, and enters them and any failure in the tally. */
  void run(long limit) {
    long crashes = Math.min(limit, 1 + random.nextInt(scale.mostCrashes));
    try {
      for (long done = 0; done < crashes; done++) {
        liveAndCrash();
      }
      faults.suspended(this::endInPeace);
    } catch (RuntimeException | AssertionError e) {
      tally.fail(seed, crashes, setting.toString(), e);
      abandon();
    }
  }

  private void liveAndCrash() {
    InjectedFault end = plan.plan(created);
    for (int left = 1 + random.nextInt(scale.mostSteps); left > 0 && !faults.hasCrashed(); left--) {
      machine.forgetWrap();
      Session open = session;
      attempt(open == null || open.isClosed() ? this::open : open::step);
    }
    faults.crash(end);
    Session last = session;
    if (last != null && !last.isClosed()) {
      attempt(last::close);
    }
    machine.restart();
    faults.suspended(this::lookFromOutside);
  }

  /** Shows that the last crash too left a store that opens, is right, and takes writes. */
  private void endInPeace() {
    Session last = open();
    last.commit();
    last.close();
    Violation.requireEqual(
        StoreMaintenance.verify(STORE, plain), history.acknowledged(), "the verified version");
    open().close();
    requireNothingOpen();
  }

  private Session open() {
    requireNothingOpen();
    Config config = setting.open(random);
    config.machine = machine;
    Session opened = new Session(this, Store.open(STORE, config));
    session = opened;
    created = true;
    faults.suspended(opened::check);
    return opened;
  }

  /** Does what others may do before the writer is back. None of it changes the store. */
  private void lookFromOutside() {
    backups.check(names);
    if (created && random.nextInt(8) == 0) {
      long version = StoreMaintenance.verify(STORE, plain);
      history.requireAllowed(version);
      try (Reader reader = new Reader(STORE, plain);
          View view = reader.view()) {
        history.at(version).requireIn(view, "a reader's view");
        names.checkThoseIn(reader);
      }
    }
  }

  /** Makes a call that may fail, but only because of a fault and in the way that is promised. */
  private void attempt(Runnable call) {
    try {
      call.run();
    } catch (DiskFullException e) {
      if (random.nextBoolean()) {
        faults.makeRoom();
      }
    } catch (RuntimeException e) {
      if (!isInjected(e)) {
        throw new Violation("a call failed that no fault explains", e);
      }
      Session open = session;
      // Sometimes the caller carries on, to see that a store that has stopped takes nothing more.
      if (open != null && !faults.hasCrashed() && open.hasStopped() && random.nextInt(3) > 0) {
        attempt(open::close);
      }
    }
  }

  private static boolean isInjected(@Nullable Throwable failure) {
    return failure != null
        && (failure instanceof Faults.Injected
            || failure instanceof DiskFullException
            || isInjected(failure.getCause()));
  }

  private void requireNothingOpen() {
    Violation.requireEqual(machine.filesInUse(), List.of(), "the files that stay in use");
  }

  private void abandon() {
    Session open = session;
    if (open != null && !open.isClosed()) {
      try {
        faults.suspended(open::close);
      } catch (RuntimeException | AssertionError e) {
        // The trial has failed already, and closing was only to free its memory.
      }
    }
  }

  private CrashPoint point() {
    return CrashPoint.here(created, machine.hasWrapped());
  }

  private void count(InjectedFault fault) {
    tally.fault(fault);
    if (fault.endsProcess()) {
      tally.crash(point(), setting.medium());
    }
  }

  private Workload randomWorkload() {
    RandomBatches batches =
        new RandomBatches(
            setting.weighted,
            8 << random.nextInt(6),
            random.nextInt(4) == 0 ? 4 : RandomBatches.MOST_UPDATES,
            random.nextInt(6) == 0);
    LargeBatches large = new LargeBatches(setting.weighted, random.nextBoolean(), batches);
    return (store, chance) -> {
      Batch batch = scale == Scale.LARGE ? large.next(chance) : batches.next(chance);
      return setting
          .window
          .map(window -> TimedBatches.of(batch, window, store.clock(), chance))
          .orElse(batch);
    };
  }
}
