package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.internal.Times;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DelimitedWriterTest {
  @Test
  void timesAndAmountsAreSpelledAsJavaSpellsThem() {
    Random random = new Random(1);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TableWriter table =
        TableWriter.open(
            OutputFormat.CSV,
            bytes,
            List.of(
                new Heading("time", Heading.Type.TEXT), new Heading("weight", Heading.Type.NUMBER)),
            false);
    List<String> expected = new ArrayList<>(List.of("time,weight"));
    for (int i = 0; i < 20_000; i++) {
      long unit = i % 3 == 0 ? 1 : i % 3 == 1 ? 1000 : Times.PER_SECOND;
      Instant time = Times.instant(random.nextLong(Times.FIRST, Times.END) / unit * unit);
      double amount = (random.nextLong() >> random.nextInt(25, 64)) / (i % 5 == 0 ? 1000.0 : 100.0);
      table.time(time);
      table.number(amount);
      table.endRow();
      expected.add(time + "," + NumberText.of(amount));
    }
    table.finish();
    assertThat(bytes.toString(UTF_8).lines().toList()).isEqualTo(expected);
  }
}
