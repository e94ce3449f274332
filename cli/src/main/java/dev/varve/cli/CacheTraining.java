package dev.varve.cli;

import dev.varve.cli.output.Console;
import dev.varve.cli.process.ExitStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the usual commands once, so that the launcher can cache their classes and profiles. */
public final class CacheTraining {
  /** The source of the first generated edge. */
  private static final String SOURCE = "99530";

  private CacheTraining() {}

  /** Works in a new directory, which the caller removes. */
  public static void main(String[] args) throws IOException {
    Main.setUpProcess();
    Path directory = Files.createDirectories(Path.of(args[0]));
    String store = directory.resolve("store").toString();
    String stats = directory.resolve("stats.json").toString();
    Path edges =
        Files.writeString(directory.resolve("a.csv"), "source,target\n1,2\n2,\"a\"\na,1\n");
    Path mesh = Files.write(directory.resolve("mesh.txt"), mesh());
    String stream = directory.resolve("stream.bin").toString();
    String more = directory.resolve("more.bin").toString();
    String large = directory.resolve("large").toString();
    String events = Files.write(directory.resolve("events.csv"), events()).toString();
    String timed = directory.resolve("timed").toString();
    String[] snapshot = {"snapshot", large};
    String[][] commands = {
      {"generate", "kronecker", "--scale", "17", "-o", stream},
      // With a small log this stream takes the way of a long one. Without libpmem it just fails.
      {"ingest", large + "-pmem", stream, "--medium", "pmem", "--log-size", "4m"},
      {"ingest", large, stream, "--medium", "file"},
      {"neighbors", large, "1"},
      {"info", large},
      {"snapshot", large},
      {
        "ingest",
        mesh + ".store",
        mesh.toString(),
        "--medium",
        "file",
        "--run",
        "components",
        "--top",
        "1"
      },
      {"snapshot", mesh + ".store"},
      {"generate", "kronecker", "--scale", "13", "-o", more},
      {"ingest", large, more},
      {"snapshot", large},
      {"ingest", store, edges.toString(), "--medium", "file", "--acks", "--stats", stats},
      {"info", store},
      {"neighbors", store, "1"},
      {"run", "components", store},
      {"snapshot", store, "--name", "first"},
      {"ingest", store, edges.toString(), "--delete", "--run", "pagerank", "--memory", "1g"},
      {"info", store, "--json"},
      {"snapshots", store},
      {"export", store, "--at", "first"},
      {"run", "bfs", store, "--source", "1", "--top", "1"},
      {"verify", store},
      {
        "ingest",
        timed,
        events,
        "--medium",
        "file",
        "--combine",
        "sum",
        "--window",
        "all",
        "--kind",
        "kind"
      },
      {"run", "degree", timed, "--use-weights", "--rolling", "1d", "--top", "1"},
      {"run", "pagerank", timed, "--rolling", "1d", "--top", "1"},
      {"snapshot", timed},
      {"export", timed, "-o", timed + ".parquet"},
      {"ingest", timed + "-copy", timed + ".parquet", "--medium", "file"},
      {"events", timed, "a1", "--from=-1d"}
    };
    OutputStream nowhere = OutputStream.nullOutputStream();
    Console console =
        new Console(InputStream.nullInputStream(), nowhere, new PrintStream(nowhere), false, false);
    for (String[] command : commands) {
      Main.run(console, command);
      if (Arrays.equals(command, snapshot)) {
        analyse(console, large);
      }
    }
    System.exit(ExitStatus.DONE); // This loads classes too.
  }

  /** Returns a graph with locality, which is ordered and read in other ways than a skewed one. */
  private static List<String> mesh() {
    return IntStream.range(0, 200_000)
        .mapToObj(i -> i / 2 + " " + (i / 2 + (i % 2 == 0 ? 1 : 300)))
        .toList();
  }

  /** Returns some days of payments. */
  private static List<String> events() {
    Random random = new Random(1);
    return Stream.concat(
            Stream.of("time,source,target,kind,weight"),
            IntStream.range(0, 200_000)
                .mapToObj(
                    i ->
                        Instant.ofEpochSecond(1_700_000_000 + 2 * i)
                            + ",a"
                            + random.nextInt(50_000)
                            + ",a"
                            + random.nextInt(1 + random.nextInt(50_000))
                            + ",card,"
                            + i % 100))
        .toList();
  }

  /** Runs the usual algorithms for long enough that the JVM keeps profiles of the engine. */
  private static void analyse(Console console, String store) {
    for (String algorithm : List.of("bfs", "sssp", "betweenness")) {
      Main.run(console, "run", algorithm, store, "--source", SOURCE, "--repeat", "4", "--top", "1");
    }
    for (String algorithm : List.of("pagerank", "components")) {
      Main.run(console, "run", algorithm, store, "--repeat", "4", "--top", "1");
    }
  }
}
