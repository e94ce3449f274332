package dev.varve.bench.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.bench.analytics.Kernel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the suites work with: inputs, peers, scratch directories, and ways to start a process. */
public final class Lab implements AutoCloseable {
  private static final List<String> JVM_FLAGS =
      List.of(
          "--enable-native-access=ALL-UNNAMED",
          "--sun-misc-unsafe-memory-access=allow",
          "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
          "-XX:CompileCommand=quiet",
          "-XX:CompileCommand=dontinline,dev.varve.platform.file.RealFile::*",
          "-Djava.lang.invoke.MethodHandle.CUSTOMIZE_THRESHOLD=-1",
          "-XX:+UseSerialGC",
          "-Xms96m",
          "-Xmn32m");

  @Option(
      names = "--kron22",
      description = "The usual stream, as bin32. By default one is generated.")
  private @Nullable Path kron22;

  @Option(
      names = "--kron24",
      description = "The large stream, as bin32. By default one is generated.")
  private @Nullable Path kron24;

  @Option(
      names = "--scale",
      description = "The scale of a generated usual stream; the large one has 2 more.")
  private int scale = 22;

  @Option(names = "--release", description = "The launcher of an earlier release of Varve.")
  private @Nullable Path release;

  @Option(names = "--xpgraph", description = "XPGraph's executable.")
  private @Nullable Path xpgraph;

  @Option(names = "--gap", description = "The directory of GAP's executables.")
  private @Nullable Path gap;

  @Option(names = "--risgraph", description = "The directory of RisGraph's executables.")
  private @Nullable Path risGraph;

  @Option(names = "--chunkgraph", description = "The directory in which ChunkGraph is built.")
  private @Nullable Path chunkGraph;

  @Option(names = "--igraph", description = "A Python that has igraph, DuckDB and NumPy.")
  private @Nullable Path igraph;

  @Option(names = "--browser", description = "Chromium's executable.")
  private @Nullable Path browser;

  @Option(
      names = "--payments",
      description = "A month of payments: a CSV with time, source, target, kind and weight.")
  private @Nullable Path payments;

  @Option(
      names = "--events",
      paramLabel = "FILE[=OPTIONS]",
      mapFallbackValue = "",
      description =
          "A real stream of events, with the options that ingest needs for it. Repeat it for more.")
  private Map<Path, String> events = new LinkedHashMap<>();

  @Option(
      names = "--graph",
      paramLabel = "FILE",
      description = "A real graph for the analytics, with integer keys. Repeat it for more.")
  private List<Path> graphs = new ArrayList<>();

  @Option(
      names = "--synthetic",
      negatable = true,
      defaultValue = "true",
      fallbackValue = "true",
      description =
          "Whether the analytics also run on a grid, a uniform graph and the usual stream.")
  private boolean synthetic = true;

  @Option(
      names = "--kernels",
      split = ",",
      description = "Some of ${COMPLETION-CANDIDATES}; by default all.")
  private List<Kernel> kernels = List.of(Kernel.values());

  @Option(names = "--trials", description = "Trials of each measurement; the median is reported.")
  private int trials = 3;

  @Option(names = "--threads", description = "Threads for Varve and its peers.")
  private int threads = 2;

  @Option(names = "--disk", description = "A directory on the SSD.")
  private Path disk = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(names = "--pmem", description = "A directory on tmpfs, where PMEM is emulated.")
  private Path pmem = Path.of("/dev/shm");

  private final List<Path> scratch = new ArrayList<>();
  private final List<Path> inputs = new ArrayList<>();

  public int trials() {
    return trials;
  }

  public int threads() {
    return threads;
  }

  public Optional<Path> release() {
    return Optional.ofNullable(release).map(Path::toAbsolutePath);
  }

  public Optional<Path> xpgraph() {
    return Optional.ofNullable(xpgraph).map(Path::toAbsolutePath);
  }

  public Optional<Path> risGraph() {
    return Optional.ofNullable(risGraph).map(Path::toAbsolutePath);
  }

  public Optional<Path> chunkGraph() {
    return Optional.ofNullable(chunkGraph).map(Path::toAbsolutePath);
  }

  public Optional<Path> igraph() {
    return Optional.ofNullable(igraph).map(Path::toAbsolutePath);
  }

  public Optional<Path> browser() {
    return Optional.ofNullable(browser);
  }

  public List<Path> graphs() {
    return graphs;
  }

  public boolean synthetic() {
    return synthetic;
  }

  public Optional<Path> payments() {
    return Optional.ofNullable(payments);
  }

  public Map<Path, String> events() {
    return events;
  }

  /** Work on one graph. */
  @FunctionalInterface
  public interface GraphWork {
    void run(EdgeList graph) throws IOException;
  }

  /** Goes through the real graphs and then the synthetic ones, and cleans up after each. */
  public void forEachGraph(GraphWork work) throws IOException {
    for (Path file : graphs) {
      work.run(EdgeList.read(file));
      clean();
    }
    if (synthetic) {
      work.run(EdgeList.grid(this));
      clean();
      work.run(EdgeList.uniform(this));
      clean();
      work.run(EdgeList.kronecker(this));
      clean();
    }
  }

  public List<Kernel> kernels() {
    return kernels;
  }

  /** Returns the directory of GAP's executables. */
  public Optional<Path> gap() {
    return Optional.ofNullable(gap).map(Path::toAbsolutePath);
  }

  public Path kron22() throws IOException {
    kron22 = kron22 != null ? kron22 : generate(scale);
    return kron22.toAbsolutePath();
  }

  public Path kron24() throws IOException {
    kron24 = kron24 != null ? kron24 : generate(scale + 2);
    return kron24.toAbsolutePath();
  }

  /** Returns the path for a file that stays until the benchmark ends. */
  public Path input(String name) throws IOException {
    inputs.add(Files.createTempDirectory(disk, "varve-bench"));
    return inputs.getLast().resolve(name);
  }

  /** Returns a new directory on the SSD, which stays until {@link #clean}. */
  public Path onDisk() throws IOException {
    scratch.add(Files.createTempDirectory(disk, "varve-bench"));
    return scratch.getLast();
  }

  /** Returns a new directory on emulated PMEM, which stays until {@link #clean}. */
  public Path onPmem() throws IOException {
    scratch.add(Files.createTempDirectory(pmem, "varve-bench"));
    return scratch.getLast();
  }

  /** Returns a process that takes tmpfs for PMEM and uses the lab's number of threads. */
  public ProcessBuilder process(Object... command) {
    ProcessBuilder builder =
        new ProcessBuilder(new ArrayList<>(Arrays.stream(command).map(String::valueOf).toList()));
    builder.environment().put("PMEM_IS_PMEM_FORCE", "1");
    builder.environment().put("OMP_NUM_THREADS", Integer.toString(threads));
    return builder;
  }

  /**
   * Returns a run of {@code bin/varve}. Give it a medium: with PMEM emulated, {@code auto} takes
   * {@code pmem}.
   */
  public ProcessBuilder varve(Object... arguments) {
    ProcessBuilder builder = process(arguments);
    builder
        .command()
        .addFirst(Path.of(System.getProperty("varve.root", "."), "bin", "varve").toString());
    return builder;
  }

  /** Returns a fresh JVM, with the launcher's flags, for a class of the benchmark. */
  public ProcessBuilder java(Class<?> main, Object... arguments) {
    ProcessBuilder builder = process(arguments);
    builder
        .command()
        .addAll(0, List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    builder.command().addAll(0, JVM_FLAGS);
    builder.command().addFirst(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    return builder;
  }

  /** Returns a run of a script that lies beside a class. */
  public ProcessBuilder python(Path python, Class<?> owner, String script, Object... arguments)
      throws IOException {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(script))) {
      ProcessBuilder builder = process(arguments);
      builder
          .command()
          .addAll(0, List.of(python.toString(), "-c", new String(in.readAllBytes(), UTF_8)));
      return builder;
    }
  }

  /** Deletes the directories of the last trial. */
  public void clean() throws IOException {
    delete(scratch);
  }

  @Override
  public void close() throws IOException {
    delete(scratch);
    delete(inputs);
  }

  private Path generate(int ofScale) throws IOException {
    Path file = input("kronecker.bin");
    Child.run(varve("generate", "kronecker", "--scale", ofScale, "-o", file));
    return file;
  }

  private static void delete(List<Path> directories) throws IOException {
    while (!directories.isEmpty()) {
      try (Stream<Path> files = Files.walk(directories.removeLast())) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
