package dev.varve.cli.commands;

import dev.varve.cli.options.InputOptions;
import dev.varve.cli.options.Unused;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write a synthetic stream of edges to try things on, as a table or as .bin.")
public final class GenerateCommand extends Subcommand {
  private static final int LARGEST_SCALE = 31;
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
  private static final int EDGES_AT_ONCE = 1 << 13;

  @Parameters(paramLabel = "MODEL", description = "kronecker: the skewed graphs of Graph500.")
  String model = "";

  @Option(
      names = "--scale",
      required = true,
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Draw from 2^N vertices.")
  int scale;

  @Option(
      names = "--edge-factor",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Write N edges for each of them (default: 16).")
  int edgeFactor = 16;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same stream.")
  long seed = 1;

  @Option(
      names = "--span",
      paramLabel = "DURATION",
      converter = Units.Period.class,
      description = "Add a column of times, spread evenly over this long from the start of 2024.")
  @Nullable Duration span;

  @Mixin Output output = new Output();

  @Override
  public void run(Console console) {
    if (!model.equals("kronecker")) {
      throw new BadInputException("there is no model '" + model + "'; use kronecker");
    }
    if (scale > LARGEST_SCALE) {
      throw new BadInputException("--scale is at most " + LARGEST_SCALE + ", not " + scale);
    }
    long edges = (long) edgeFactor << scale;
    Kronecker stream = new Kronecker(scale, seed);
    boolean binary = List.of("bin", "bin32").contains(output.formatName());
    InputOptions.refuseBoth(binary, "bin32", span != null, "--span");
    Unused.refuse(spec, "in generate, whose keys are integers", "--verbatim");
    output.checkFile();
    try (ProgressMeter meter = output.meter(console, "generate", edges)) {
      if (binary) {
        output.write(console, out -> writePairs(stream, edges, out, meter));
      } else {
        output.checkTable();
        output.table(
            console,
            Stream.of("source", "target", "time")
                .limit(span == null ? 2 : 3)
                .map(name -> new Heading(name, Heading.Type.INTEGER))
                .toList(),
            table -> writeRows(stream, edges, table, meter));
      }
    }
  }

  private static void writePairs(
      Kronecker stream, long edges, OutputStream out, ProgressMeter meter) throws IOException {
    ByteBuffer pairs =
        ByteBuffer.allocate(EDGES_AT_ONCE * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (long done = 1; done <= edges; done++) {
      stream.next();
      pairs.putInt((int) stream.source()).putInt((int) stream.target());
      if (!pairs.hasRemaining() || done == edges) {
        out.write(pairs.array(), 0, pairs.position());
        pairs.clear();
        meter.at(done);
      }
    }
  }

  private void writeRows(Kronecker stream, long edges, TableWriter table, ProgressMeter meter) {
    for (long done = 0; done < edges; done++) {
      stream.next();
      table.integer(stream.source());
      table.integer(stream.target());
      if (span != null) {
        table.integer(START.getEpochSecond() + (long) ((double) done / edges * span.toSeconds()));
      }
      table.endRow();
      meter.step();
    }
  }
}
