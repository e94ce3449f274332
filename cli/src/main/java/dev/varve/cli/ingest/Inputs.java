package dev.varve.cli.ingest;

import dev.varve.Status;
import dev.varve.cli.options.EventTimeOptions;
import dev.varve.cli.options.InputOptions;
import dev.varve.cli.options.StoreOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.core.TooLargeException;
import dev.varve.formats.read.Bookmarks;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.InputGroup;
import dev.varve.formats.read.ResumingReader;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of one ingest, each opened in its turn and held to one direction and kind of weight.
 */
public final class Inputs {
  private static final Path STDIN = Path.of("-");

  /** One file, directory or stream. */
  final class Input {
    final Path path;
    private final boolean lasts;
    private final Supplier<ReadOptions> options;
    private @Nullable EdgeReader reader;

    private Input(Path path, Supplier<ReadOptions> options) {
      if (!path.equals(STDIN) && !Files.exists(path)) {
        throw new BadInputException(path + ": no such file");
      }
      this.path = path;
      this.options = options;
      lasts = !path.equals(STDIN) && (Files.isRegularFile(path) || Files.isDirectory(path));
      if (lasts) {
        group.add(path, this::held);
      }
    }

    private ReadOptions held() {
      return options
          .get()
          .directed(directed)
          .weighted(weighted)
          .verbatim(verbatim)
          .storeIsBipartite(bipartite)
          .threads(threads)
          .store(combine, window)
          .clock(clock);
    }

    private EdgeReader open() {
      return path.equals(STDIN)
          ? group.live(console.in(), "stdin", held())
          : group.open(path, held());
    }

    private EdgeReader peek() {
      if (reader == null) {
        reader = open();
      }
      return reader;
    }

    /** Returns the reader, which the caller closes. */
    ResumingReader take(Bookmarks marks) {
      EdgeReader taken = peek();
      reader = null;
      return new ResumingReader(taken, lasts ? path : null, this::open, marks);
    }
  }

  private final List<Input> all = new ArrayList<>();
  private final InputGroup group = new InputGroup();
  private final Console console;
  private final boolean verbatim;
  private @Nullable Boolean directed;
  private @Nullable Boolean weighted;
  private final EventTimeOptions time;
  private final int threads;
  private boolean bipartite;
  private Combine combine = Combine.LAST;
  private @Nullable TimeWindow window;
  private @Nullable Instant clock;

  /** Refuses a missing file or a wrong option, before anything is read. */
  public Inputs(
      List<Path> files,
      List<Path> vertexFiles,
      InputOptions options,
      boolean verbatim,
      int threads,
      Console console) {
    this.threads = threads;
    this.console = console;
    this.verbatim = verbatim;
    time = options.time;
    options.edges();

    vertexFiles.forEach(file -> all.add(new Input(file, options::vertices)));
    files.forEach(file -> all.add(new Input(file, options::edges)));
    for (Path file : files) {
      // Graphalytics keeps the vertices of x.e in x.v.
      Path vertices = Path.of(file.toString().replaceFirst("\\.e$", ".v"));
      if (vertexFiles.isEmpty()
          && !options.delete
          && !files.contains(vertices)
          && Files.isRegularFile(vertices)) {
        all.add(new Input(vertices, options::vertices));
      }
    }
    if (all.stream().filter(input -> input.path.equals(STDIN)).count() > 1) {
      throw new BadInputException("stdin can be read only once");
    }
  }

  /** Holds all inputs to an existing store. */
  public void fit(Status store) {
    take(store.combine(), store.window().orElse(null));
    clock = store.clock().orElse(null);
    bipartite = store.bipartite();
    fit(store.directed(), store.weighted());
  }

  private void take(Combine combine, @Nullable TimeWindow window) {
    time.check(window != null);
    this.combine = combine;
    this.window = window;
  }

  private void fit(boolean directed, boolean weighted) {
    this.directed = directed;
    this.weighted = weighted;
  }

  /** Lets the first input that has edges decide what the options leave open for a new store. */
  public void decide(StoreOptions store) {
    directed = store.undirected ? Boolean.FALSE : null;
    take(store.combine(), store.window());
    boolean weighs = store.weighted || combine != Combine.LAST;
    weighted = weighs ? Boolean.TRUE : null;
    for (Input input : all) {
      EdgeReader reader = input.peek();
      if (reader.decided()) {
        fit(reader.directed(), reader.weighted());
        return;
      }
    }
    fit(!store.undirected, weighs);
  }

  public boolean directed() {
    return Objects.requireNonNull(directed);
  }

  public boolean weighted() {
    return Objects.requireNonNull(weighted);
  }

  public List<Input> all() {
    return all;
  }

  public boolean hasStream() {
    return !all.stream().allMatch(input -> input.lasts);
  }

  /** Refuses more new files than a store has room for. Only near that limit does it read them. */
  public void requireRoom(Bookmarks marks) {
    List<Input> lasting = all.stream().filter(input -> input.lasts).toList();
    if (!marks.lacksRoomFor(lasting.stream().mapToLong(input -> files(input.path)).sum())) {
      return;
    }
    Batch batch = new Batch();
    for (Input input : lasting) {
      try (ResumingReader reader = input.take(marks)) {
        while (reader.read(batch.clear(), DryRun.STEPS_AT_ONCE)) {
          // Only the bookmarks matter.
        }
      } catch (TooLargeException e) {
        throw e;
      } catch (BadInputException e) {
        return; // The ingest itself stops there.
      }
    }
  }

  private static long files(Path path) {
    try (Stream<Path> tree = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return tree.count();
    } catch (IOException | UncheckedIOException e) {
      return 0; // The reader says what is wrong.
    }
  }

  /** Returns the size of all inputs, if they are plain files. */
  public long bytes() {
    long bytes = 0;
    for (Input input : all) {
      if (!input.lasts || !input.path.toFile().isFile()) {
        return ProgressMeter.UNKNOWN;
      }
      bytes += input.path.toFile().length();
    }
    return bytes;
  }
}
