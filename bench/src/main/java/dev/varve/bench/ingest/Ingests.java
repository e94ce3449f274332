package dev.varve.bench.ingest;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Single trials of ingest, by Varve and by XPGraph. Each adds {@code seconds} to its figures. */
public record Ingests(Lab lab) {
  /** Runs {@code varve ingest} into a new store, and returns that store. */
  public Path command(Figures figures, Path stream, String medium, String... more)
      throws IOException {
    Path directory = lab.onDisk();
    Path stats = directory.resolve("stats.json");
    ProcessBuilder ingest = ingest(directory.resolve("store"), stream, medium);
    ingest.command().addAll(List.of("--stats", stats.toString()));
    ingest.command().addAll(Arrays.asList(more));
    figures.add(Child.run(ingest));
    figures.add("seconds", new Child.Outcome(Files.readString(stats), 0, 0).number("seconds"));
    return directory.resolve("store");
  }

  ProcessBuilder ingest(Path store, Path stream, String medium) throws IOException {
    ProcessBuilder ingest =
        lab.varve("ingest", store, stream, "--medium", medium, "--threads", lab.threads());
    if (medium.equals("pmem") || medium.equals("llpl")) {
      ingest.command().addAll(List.of("--pmem-dir", lab.onPmem().toString()));
    }
    return ingest;
  }

  /** Runs an {@link IngestTrial}. */
  void buffered(Figures figures, Path stream) throws IOException {
    figures.add(
        Child.run(lab.java(IngestTrial.class, stream, lab.onDisk(), lab.onPmem(), lab.threads())));
    lab.clean();
  }

  /**
   * Has XPGraph ingest the usual stream and save it; then, if asked, reload it, which adds {@code
   * reload} and {@code reloadWall}.
   */
  void xpgraph(Figures figures, Path program, boolean reload) throws IOException {
    Path input = lab.onDisk();
    Files.createSymbolicLink(input.resolve("edges.bin"), lab.kron22());
    long edges = EdgeFiles.count(lab.kron22());
    // It deletes the directories that it is given, so they are new ones.
    Path pmem = lab.onPmem();
    ProcessBuilder run =
        lab.process(
                program,
                "-f",
                input,
                "-v",
                edges / 16,
                "-t",
                lab.threads(),
                "-s",
                2,
                "-numa",
                2,
                "--elogsize",
                Long.numberOfTrailingZeros(Long.highestOneBit(edges)) + 1,
                "-p0",
                pmem + "/p0/",
                "-p1",
                pmem + "/p1/",
                "--recovery",
                pmem + "/saved/",
                "--vbuf_pool",
                4,
                "--pblk_pools",
                4)
            .directory(lab.onDisk().toFile());
    Child.Outcome ingest = Child.run(run);
    figures.add(ingest);
    figures.add("seconds", ingest.number("Ingest graph time"));
    if (reload) {
      run.command().addAll(List.of("-j", "3"));
      Child.Outcome reloaded = Child.run(run);
      figures.add("reload", reloaded.number("Recover graph time"));
      figures.add("reloadWall", reloaded.seconds());
    }
    lab.clean();
  }
}
