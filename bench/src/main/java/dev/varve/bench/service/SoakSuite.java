package dev.varve.bench.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Mixed writes, reads, jobs and scheduled analytics, for ten minutes or {@code VARVE_SOAK_SECONDS}.
 * Nothing may be lost, and the last quarter of the time may take little more than the second.
 */
public final class SoakSuite {
  private static final int SAMPLES = 120;
  private static final double FLAT = 1.1;

  /** Rates are noisier than sizes. */
  private static final double STEADY = 0.8;

  private record Sample(double megabytes, double anonymous, double files, double threads) {}

  private SoakSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    String seconds = Objects.requireNonNullElse(System.getenv("VARVE_SOAK_SECONDS"), "600");
    Duration duration = Duration.ofSeconds(Long.parseLong(seconds));
    Path store = lab.onDisk();
    List<Sample> samples = new ArrayList<>();
    List<SoakClient> clients;
    long writes;
    JsonNode status;
    try (ServiceProcess service =
        new ServiceProcess(lab, store, "--every", "2s", "--run", "pagerank")) {
      long start = System.nanoTime();
      BooleanSupplier over = () -> System.nanoTime() - start > duration.toNanos();
      clients =
          IntStream.range(0, SoakClient.CLIENTS)
              .mapToObj(i -> new SoakClient(i, service, over))
              .toList();
      List<Callable<Long>> all = new ArrayList<>(clients);
      all.add(
          () -> {
            while (!over.getAsBoolean()) {
              samples.add(sample(service.pid()));
              Thread.sleep(duration.dividedBy(SAMPLES));
            }
            return 0L;
          });
      writes = ServiceProcess.together(all).stream().mapToLong(Long::longValue).sum();
      status = service.get("/v1/status");
    }

    long faults;
    try (VarveReader reader = VarveReader.open(store);
        View view = reader.view()) {
      faults = Math.abs(view.version() - writes);
      faults += clients.stream().mapToLong(client -> client.faults(view)).sum();
    }
    table.atMost(
        Table.format("%d clients for %s s: lost, repeated or wrong", clients.size(), seconds),
        Long.toString(faults),
        Table.format(
            "%,d commits of %,d updates, as many reads, %d rounds of PageRank",
            writes, status.path("updates").asLong(), status.at("/schedule/rounds").asLong()),
        (double) faults,
        0);
    flat(table, "resident memory, MB", samples, Sample::megabytes);
    flat(table, "the same without mapped files, MB", samples, Sample::anonymous);
    flat(table, "open files", samples, Sample::files);
    flat(table, "threads", samples, Sample::threads);
    lab.clean();
    throughAWindow(lab, table, duration);
  }

  private static void throughAWindow(Lab lab, Table table, Duration duration) throws IOException {
    List<Sample> samples = new ArrayList<>();
    long end = System.nanoTime() + duration.toNanos();
    Figures figures = new Figures();
    ProcessBuilder soak = lab.java(WindowSoak.class, lab.onDisk(), duration.toSeconds());
    // The serial collector would fill a larger heap with garbage first. In this one a leak is
    // fatal.
    soak.command().add(1, "-Xmx128m");
    figures.add(
        Child.run(
            soak,
            pid -> {
              if (System.nanoTime() - end < 0) {
                samples.add(sample(pid));
              }
            }));
    table.atMost(
        Table.format("a window and two watches for %d s: wrong values", duration.toSeconds()),
        Table.format("%.0f", figures.median("faults")),
        Table.format(
            "%,.0f events in %.0f windows", figures.median("events"), figures.median("windows")),
        figures.median("faults"),
        0);
    table.atLeast(
        "its steps",
        Table.format("%.0f in the last quarter", figures.median("steps3")),
        Table.format("%.0f in the second", figures.median("steps1")),
        figures.ratio("steps3", "steps1"),
        STEADY);
    flat(table, "its resident memory, MB", samples, Sample::megabytes);
    flat(table, "its open files", samples, Sample::files);
    lab.clean();
  }

  private static void flat(
      Table table, String measure, List<Sample> samples, ToDoubleFunction<Sample> value) {
    int quarter = samples.size() / 4;
    double early = peak(samples.subList(quarter, 2 * quarter), value);
    double late = peak(samples.subList(3 * quarter, samples.size()), value);
    table.atMost(
        measure,
        Table.format("%.0f at most in the last quarter", late),
        Table.format("%.0f in the second", early),
        late / early,
        FLAT);
  }

  private static double peak(List<Sample> samples, ToDoubleFunction<Sample> value) {
    return samples.stream().mapToDouble(value).max().orElseThrow();
  }

  private static Sample sample(long pid) throws IOException {
    Path process = Path.of("/proc", Long.toString(pid));
    List<String> status = Files.readAllLines(process.resolve("status"));
    try (Stream<Path> files = Files.list(process.resolve("fd"))) {
      return new Sample(
          field(status, "VmRSS:") * 1024 / 1e6,
          field(status, "RssAnon:") * 1024 / 1e6,
          (double) files.count(),
          field(status, "Threads:"));
    }
  }

  private static double field(List<String> status, String name) {
    String line = status.stream().filter(each -> each.startsWith(name)).findFirst().orElseThrow();
    return Double.parseDouble(line.replaceAll("\\D", ""));
  }
}
