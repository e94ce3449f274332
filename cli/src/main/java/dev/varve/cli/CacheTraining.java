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
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the usual commands once, so that the launcher can cache their classes and profiles. */
public final class CacheTraining {
  /**
   * A word that starts with @ names a file. A small log makes a short stream take the way of a long
   * one, and repeats make the JVM keep profiles. Without libpmem, the second command just fails.
   */
  private static final String COMMANDS =
      """
      generate kronecker --scale 17 -o @stream.bin
      ingest @pmem @stream.bin --medium pmem --log-size 4m
      ingest @large @stream.bin --medium file
      neighbors @large 1
      info @large
      snapshot @large
      run bfs @large --source 99530 --repeat 4 --top 1
      run sssp @large --source 99530 --repeat 4 --top 1
      run betweenness @large --source 99530 --repeat 4 --top 1
      run pagerank @large --repeat 4 --top 1
      run components @large --repeat 4 --top 1
      ingest @mesh @mesh.txt --medium file --run components --top 1
      snapshot @mesh
      generate kronecker --scale 13 -o @more.bin
      ingest @large @more.bin
      snapshot @large
      ingest @small @small.csv --medium file --acks --stats @stats.json
      info @small
      neighbors @small 1
      run components @small
      snapshot @small --name first
      ingest @small @small.csv --delete --run pagerank --memory 1g
      info @small --json
      snapshots @small
      export @small --at first
      run bfs @small --source 1 --top 1
      verify @small
      ingest @timed @events.csv --medium file --combine sum --window all --kind kind
      run degree @timed --use-weights --rolling 1d --top 1
      run pagerank @timed --rolling 1d --top 1
      snapshot @timed
      export @timed -o @timed.parquet
      ingest @copy @timed.parquet --medium file
      events @timed a1 --from=-1d
      """;

  private CacheTraining() {}

  /** Works in a new directory, which the caller removes. */
  public static void main(String[] args) throws IOException {
    Main.setUpProcess();
    Path directory = Files.createDirectories(Path.of(args[0]));
    Files.writeString(directory.resolve("small.csv"), "source,target\n1,2\n2,\"a\"\na,1\n");
    Files.write(directory.resolve("mesh.txt"), mesh());
    Files.write(directory.resolve("events.csv"), events());
    OutputStream nowhere = OutputStream.nullOutputStream();
    Console console =
        new Console(InputStream.nullInputStream(), nowhere, new PrintStream(nowhere), false, false);
    for (String command : COMMANDS.lines().toList()) {
      Main.run(
          console,
          Stream.of(command.split(" "))
              .map(word -> word.replace("@", directory + "/"))
              .toArray(String[]::new));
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
    IntFunction<String> row =
        i ->
            "%s,a%s,a%s,card,%s"
                .formatted(
                    Instant.ofEpochSecond(1_700_000_000 + 2 * i),
                    random.nextInt(50_000),
                    random.nextInt(1 + random.nextInt(50_000)),
                    i % 100);
    return Stream.concat(
            Stream.of("time,source,target,kind,weight"), IntStream.range(0, 200_000).mapToObj(row))
        .toList();
  }
}
