package dev.varve.bench.lab;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;

/** Things whose times are compared. They take turns, so that noise hits all of them. */
public final class Contest {

  /** A turn with one source is as many runs as fit in this time, and counts as their median. */
  private static final double TURN_SECONDS = 0.4;

  private static final int MOST_RUNS = 15;

  /** Whatever takes longer than this gets one turn, in which warming up hardly counts. */
  private static final double SLOW_SECONDS = 8;

  private static final double WARM_UP_SECONDS = 3;

  /** Something that can be timed. */
  @FunctionalInterface
  public interface Timed {
    /** Returns the times of some runs from the source with that place in the list. */
    double[] seconds(int source, int runs);
  }

  private record Entry(String name, Timed timed, boolean warmsUp) {}

  private final List<Entry> entries = new ArrayList<>();
  private final int sources;

  public Contest(int sources) {
    this.sources = sources;
  }

  /** Enters what runs in this JVM, and takes the place of a source. */
  public void add(String name, IntConsumer run) {
    Timed timed =
        (source, runs) ->
            DoubleStream.generate(
                    () -> {
                      long start = System.nanoTime();
                      run.accept(source);
                      return (System.nanoTime() - start) / 1e9;
                    })
                .limit(runs)
                .toArray();
    entries.add(new Entry(name, timed, true));
  }

  /** Enters what runs in another process. */
  public void addPeer(String name, Timed timed) {
    entries.add(new Entry(name, timed, false));
  }

  /** Prints a figure for each entry and trial: its mean time over the sources. */
  public void run(int trials) {
    Map<Entry, Integer> runs = new LinkedHashMap<>();
    for (Entry entry : entries) {
      double seconds = entry.timed.seconds(0, 1)[0];
      if (seconds > SLOW_SECONDS) {
        Figures.print(entry.name, seconds);
      } else {
        seconds = entry.warmsUp ? warmUp(entry) : seconds;
        runs.put(entry, Math.clamp((long) (TURN_SECONDS / seconds), 1, MOST_RUNS));
      }
    }
    for (int trial = 0; trial < trials; trial++) {
      Map<Entry, Double> means = new LinkedHashMap<>();
      for (int source = 0; source < sources; source++) {
        for (Map.Entry<Entry, Integer> turn : runs.entrySet()) {
          double[] times = turn.getKey().timed.seconds(source, turn.getValue());
          means.merge(turn.getKey(), Figures.median(times) / sources, Double::sum);
        }
      }
      means.forEach((entry, seconds) -> Figures.print(entry.name, seconds));
    }
  }

  /** Returns the time of the last run. */
  private double warmUp(Entry entry) {
    double seconds = 0;
    double spent = 0;
    for (int run = 0; spent < WARM_UP_SECONDS / Math.sqrt(entries.size()); run++) {
      seconds = entry.timed.seconds(run % sources, 1)[0];
      spent += seconds;
    }
    return seconds;
  }
}
