package dev.varve.formats.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.formats.Rows;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RoundTripTest {
  private static final List<String> PIECES =
      List.of(
          "a",
          "B",
          "7",
          "0",
          " ",
          "\t",
          "\n",
          "\r",
          "\r\n",
          "\"",
          "'",
          ",",
          ";",
          "|",
          "#",
          "%",
          "+",
          "-",
          "=",
          "@",
          "/",
          "// ",
          "```",
          "{",
          "}",
          "{}",
          "[",
          "\\",
          "é",
          "東",
          "😀",
          "\u00a0",
          "\ufeff",
          "\0",
          "\u001b",
          "NA",
          "null",
          "source",
          "target",
          "op",
          "1.0",
          "99999999999999999999");

  private static Key key(Random random, boolean integers) {
    if (integers || random.nextInt(4) == 0) {
      return Key.of(random.nextLong() >> random.nextInt(64));
    }
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(3); i >= 0; i--) {
      text.append(PIECES.get(random.nextInt(PIECES.size())));
    }
    return Key.of(text.toString());
  }

  private static double weight(Random random) {
    double any = Double.longBitsToDouble(random.nextLong());
    return random.nextBoolean() && Double.isFinite(any)
        ? any
        : random.nextInt(-9999, 9999) / 1000.0;
  }

  @Property(tries = 1500, seed = "1")
  void textTablesReadBackToTheSameUpdates(@ForAll long seed) {
    check(
        new Random(seed),
        List.of(OutputFormat.TSV, OutputFormat.CSV, OutputFormat.JSONL)
            .get(Math.floorMod(seed, 3)));
  }

  @Property(tries = 40, seed = "2")
  void parquetTablesReadBackToTheSameUpdates(@ForAll long seed) {
    check(new Random(seed), OutputFormat.PARQUET);
  }

  private static void check(Random random, OutputFormat format) {
    boolean signed = random.nextBoolean();
    boolean weighted = random.nextBoolean();
    boolean integers = random.nextInt(4) == 0;
    Heading.Type keys = integers ? Heading.Type.INTEGER : Heading.Type.TEXT;
    EdgeTable edges = new EdgeTable(signed, weighted, true);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TableWriter table = TableWriter.open(format, bytes, edges.columns(keys), false);
    Batch written = new Batch();
    for (int row = random.nextInt(random.nextBoolean() ? 4 : 300); row > 0; row--) {
      Key source = key(random, integers);
      Key target = key(random, integers);
      double weight = weighted ? weight(random) : 1;
      boolean removes = signed && random.nextBoolean();
      edges.row(table, removes, source, target, weight);
      if (removes) {
        written.remove(source, target);
      } else {
        written.add(source, target, weight);
      }
    }
    table.finish();
    EdgeReader reader = EdgeReader.of(bytes.toByteArray(), "in", new ReadOptions());
    assertThat(Rows.of(reader)).isEqualTo(Rows.of(written));
    assertThat(reader.weighted()).isEqualTo(weighted && reader.decided());
  }
}
