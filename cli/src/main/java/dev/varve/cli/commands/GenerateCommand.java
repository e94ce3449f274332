package dev.varve.cli.commands;

import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.cli.output.Units;
import dev.varve.cli.process.ExitStatus;
import dev.varve.core.BadInputException;
import dev.varve.formats.write.Column;
import dev.varve.formats.write.TableWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write a synthetic stream of edges to try things on, as a table or as .bin.")
public final class GenerateCommand extends Subcommand {
  private static final int LARGEST_SCALE = 31;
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

  @Mixin Output output = new Output();

  @Override
  public int run(Console console) {
    if (!model.equals("kronecker")) {
      throw new BadInputException("there is no model '" + model + "'; use kronecker");
    }
    if (scale > LARGEST_SCALE) {
      throw new BadInputException("--scale is at most " + LARGEST_SCALE + ", not " + scale);
    }
    long edges = (long) edgeFactor << scale;
    Kronecker stream = new Kronecker(scale, seed);
    boolean binary = List.of("bin", "bin32").contains(output.formatName());
    output.checkFile();
    try (ProgressMeter meter = output.meter(console, "generate", edges)) {
      if (binary) {
        output.write(console, out -> writePairs(stream, edges, out, meter));
      } else {
        output.checkTable();
        output.table(
            console,
            List.of(
                new Column("source", Column.Type.INTEGER),
                new Column("target", Column.Type.INTEGER)),
            table -> writeRows(stream, edges, table, meter));
      }
    }
    return ExitStatus.DONE;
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

  private static void writeRows(
      Kronecker stream, long edges, TableWriter table, ProgressMeter meter) {
    for (long done = 0; done < edges; done++) {
      stream.next();
      table.integer(stream.source());
      table.integer(stream.target());
      table.endRow();
      meter.step();
    }
  }
}
