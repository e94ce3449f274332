package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Numbers;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PlainRowsTest {
  private static final List<String> ODD_FIELDS =
      List.of(
          "0",
          "00",
          "007",
          "-5",
          "-0",
          "+",
          "-",
          "12345678",
          "123456789012345678",
          "1234567890123456789",
          "9223372036854775807",
          "9223372036854775808",
          "12345678901234567890",
          "1a",
          "1.5",
          "1e3",
          "é",
          "1é",
          "#",
          "#a",
          "a#",
          "\"a\"",
          "a\"b",
          "'=a",
          "",
          " ",
          "a b",
          "source",
          "target",
          "{}",
          "```",
          "1\u0001",
          "k".repeat(247),
          "k".repeat(248),
          "k".repeat(300),
          ";",
          "|",
          "1,5",
          "1e999");

  /** A stream of single bytes never leaves the fast path enough in the buffer to start. */
  static InputStream trickle(byte[] bytes) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] target, int offset, int length) {
        return super.read(target, offset, Math.min(1, length));
      }
    };
  }

  static void assertBothPathsAgree(byte[] text) {
    ReadOptions options = new ReadOptions().skipBadRows(true);
    EdgeReader fast = EdgeReader.of(text, "in", options);
    EdgeReader general = EdgeReader.of(trickle(text), "in", options);
    assertThat(Rows.of(fast, 100)).isEqualTo(Rows.of(general, 7));
    assertThat(fast.summary()).isEqualTo(general.summary());
  }

  @Property(tries = 150, seed = "1")
  void theFastPathReadsWhatTheGeneralOneDoes(@ForAll long seed) {
    Random random = new Random(seed);
    String separator = List.of(" ", "\t", ",", ";", "|").get(random.nextInt(5));
    List<String> names = List.of("source", "target", "weight").subList(0, 2 + random.nextInt(2));
    String header = String.join(separator, names) + "\n";
    StringBuilder text = new StringBuilder(random.nextBoolean() ? header : "");
    for (int row = 0; row < 500; row++) {
      for (int field = 0; field < names.size(); field++) {
        boolean odd = row > 200 && random.nextInt(4) == 0;
        text.append(field == 0 ? "" : separator)
            .append(
                odd
                    ? ODD_FIELDS.get(random.nextInt(ODD_FIELDS.size()))
                    : Long.toString(random.nextLong() >>> random.nextInt(1, 64)));
      }
      text.append(
          List.of("\n", "\n", "\r\n", "\r", "\n" + (row > 200 ? header : ""))
              .get(random.nextInt(5)));
    }
    assertBothPathsAgree(text.toString().getBytes(UTF_8));
  }

  @Property(tries = 2000, seed = "2")
  void aDecimalIsTheDoubleThatTheJdkReads(@ForAll long seed) {
    Random random = new Random(seed);
    String digits = Long.toString(random.nextLong() >>> random.nextInt(1, 64));
    int point = random.nextInt(digits.length() + 1);
    String text =
        (random.nextBoolean() ? "-" : "")
            + digits.substring(0, point)
            + "."
            + digits.substring(point);
    assertThat(Numbers.decimal(text)).isEqualTo(Double.parseDouble(text));
  }
}
