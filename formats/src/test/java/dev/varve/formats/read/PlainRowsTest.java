package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.EventColumns;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.read.text.Numbers;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Holds the fast paths to the general one. */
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
          "2.0",
          "1e3",
          "é",
          "1é",
          "#",
          "#a",
          "a#",
          "\"a\"",
          "\"7\"",
          "\"a,\nb\"",
          "\"a\"\"b\"",
          "a\"b",
          "'=a",
          "",
          " ",
          "a b",
          "\\N",
          "null",
          "true",
          "source",
          "target",
          "{}",
          "[1]",
          "```",
          "1\u0001",
          "k".repeat(300),
          ";",
          "|",
          "1,5",
          "1e999",
          "Total",
          "2024-02-30",
          "2024-05-31 09:00",
          "2999-01-01",
          "1717146000.25",
          "\"\\u0041\"");

  /** A stream of single bytes never leaves the fast path enough in the buffer to start. */
  private static InputStream trickle(byte[] bytes) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] target, int offset, int length) {
        return super.read(target, offset, Math.min(1, length));
      }
    };
  }

  static void assertBothPathsAgree(byte[] text) {
    assertBothPathsAgree(text, new ReadOptions());
  }

  private static void assertBothPathsAgree(byte[] text, ReadOptions options) {
    options.skipBadRows(true).threads(3);
    assertThat(outcome(new ByteArrayInputStream(text), options, 100))
        .isEqualTo(outcome(trickle(text), options, 7));
  }

  /**
   * Returns the rows with their times and kinds, a digest of what is not stored, and the bad rows
   * with their lines.
   */
  private static List<String> outcome(InputStream in, ReadOptions options, int stepsAtOnce) {
    List<String> rows = new ArrayList<>();
    Batch batch = new Batch();
    try (EdgeReader reader = EdgeReader.of(in, "in", options)) {
      for (boolean more = true; more; batch.clear()) {
        more = reader.read(batch, stepsAtOnce);
        rows.addAll(events(batch));
      }
      rows.add(reader.skipped() + " " + reader.unstored() + reader.summary());
    } catch (BadInputException e) {
      rows.addAll(events(batch));
      rows.add(e.getMessage());
    }
    return rows;
  }

  static List<String> events(EdgeReader reader) {
    try (reader) {
      Batch batch = new Batch();
      reader.read(batch, 1 << 20);
      return events(batch);
    }
  }

  private static List<String> events(Batch batch) {
    List<String> rows = Rows.of(batch);
    EventColumns events = Updates.of(batch).events();
    return IntStream.range(0, rows.size())
        .mapToObj(i -> rows.get(i) + " " + events.time(i) + " " + events.kindName(i))
        .toList();
  }

  /**
   * Tables with their columns in any order. The first rows are clean, so that they decide alike.
   */
  private static final class Table {
    final Random random;
    final List<String> names = new ArrayList<>(List.of("source", "target"));
    final String separator;
    final boolean textKeys;
    final int timeForm;
    final ReadOptions options = new ReadOptions();

    Table(long seed) {
      random = new Random(seed);
      separator = List.of(" ", "\t", ",", ";", "|", "json").get(random.nextInt(6));
      textKeys = random.nextBoolean();
      timeForm = random.nextInt(3);
      Stream.of("weight", "note", "time").filter(_ -> random.nextBoolean()).forEach(names::add);
      if (names.contains("time")) {
        names.add("type");
        options
            .store(
                Combine.LAST,
                random.nextBoolean()
                    ? TimeWindow.all()
                    : TimeWindow.of(Duration.ofHours(1), Duration.ofHours(1)))
            .times(TimeOptions.NONE.withKind("type"));
      }
      Collections.shuffle(names, random);
    }

    String line(int row) {
      boolean json = separator.equals("json");
      return names.stream()
          .map(name -> (json ? '"' + name + "\":" : "") + cell(name, row, json))
          .collect(Collectors.joining(json ? "," : separator, json ? "{" : "", json ? "}" : ""));
    }

    private String cell(String name, int row, boolean json) {
      if (row > 200 && random.nextInt(12) == 0) {
        return ODD_FIELDS.get(random.nextInt(ODD_FIELDS.size()));
      }
      Instant time = Instant.ofEpochMilli(1_717_146_000_000L + 1500L * row);
      String quote = json || random.nextInt(9) == 0 ? "\"" : "";
      return switch (name) {
        case "weight" -> Double.toString(random.nextInt(100_000) / 100.0);
        case "time" ->
            timeForm == 0
                ? quote + time + quote
                : Long.toString(timeForm == 1 ? time.getEpochSecond() : time.toEpochMilli());
        case "type", "note" -> quote + "k" + random.nextInt(1 + row / 100) + quote;
        default ->
            textKeys
                ? quote
                    + "ü".repeat(random.nextInt(2))
                    + "k".repeat(random.nextInt(30))
                    + row
                    + quote
                : Long.toString(random.nextLong() >>> random.nextInt(1, 64));
      };
    }
  }

  @Property(tries = 200, seed = "1")
  void theFastPathReadsWhatTheGeneralOneDoes(@ForAll long seed) {
    Table table = new Table(seed);
    String header =
        table.separator.equals("json") ? "" : String.join(table.separator, table.names) + "\n";
    StringBuilder text = new StringBuilder(header);
    for (int row = 0, rows = seed % 20 == 0 ? 6000 : 500; row < rows; row++) {
      text.append(table.line(row))
          .append(
              List.of("\n", "\n", "\r\n", "\r", "\n" + (row > 200 ? header : ""))
                  .get(table.random.nextInt(5)));
    }
    assertBothPathsAgree(text.toString().getBytes(UTF_8), table.options);
  }

  @Property(tries = 100, seed = "3")
  void aMessageReadsTheSameWhateverCameBefore(@ForAll long seed) {
    Table table = new Table(seed);
    if (!table.separator.equals("json")) {
      IntFunction<String> position = column -> Integer.toString(column + 1);
      table.options.columns(
          Stream.of("source", "target", "weight")
              .filter(table.names::contains)
              .map(name -> position.apply(table.names.indexOf(name)))
              .toList());
      if (table.names.contains("time")) {
        table.options.times(
            TimeOptions.NONE
                .with(position.apply(table.names.indexOf("time")), null, null, null)
                .withKind(position.apply(table.names.indexOf("type"))));
      }
    }
    ReadOptions options =
        table
            .options
            .isMessage(true)
            .directed(true)
            .weighted(table.names.contains("weight"))
            .leavesLeaps();
    MessageReader all = new MessageReader("in", options, 100);
    for (int row = 190; row < 290; row++) {
      byte[] message = table.line(row).getBytes(UTF_8);
      assertThat(outcome(all, message))
          .as(new String(message, UTF_8))
          .isEqualTo(outcome(new MessageReader("in", options, 100), message));
    }
  }

  private static List<String> outcome(MessageReader reader, byte[] message) {
    Batch batch = new Batch();
    try {
      reader.read(message, batch);
      return events(batch);
    } catch (BadInputException e) {
      return List.of(e.getMessage());
    }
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
