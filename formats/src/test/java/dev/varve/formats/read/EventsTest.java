package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Limits;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The times and kinds that rows get, and those that are refused. */
class EventsTest {
  private static ReadOptions options(TimeWindow window, String kind) {
    return new ReadOptions()
        .store(Combine.LAST, window)
        .times(TimeOptions.NONE.with(null, "s", null, null).withKind(kind));
  }

  private static ReadOptions windowOfTen() {
    return options(TimeWindow.of(Duration.ofSeconds(10)), null);
  }

  private static EdgeReader reader(String text, ReadOptions options) {
    return EdgeReader.of(text.replace('~', '\n').getBytes(UTF_8), "rows", options);
  }

  /** Returns lines such as {@code -a>b@5/pay}. */
  private static List<String> events(EdgeReader reader, int stepsAtOnce) {
    List<String> events = new ArrayList<>();
    Batch batch = new Batch();
    for (boolean more = true; more; ) {
      more = reader.read(batch.clear(), stepsAtOnce);
      List<String> rows = Rows.of(batch);
      assertThat(rows).hasSizeLessThanOrEqualTo(2 * stepsAtOnce);
      for (int i = 0; i < rows.size(); i++) {
        long time = Updates.of(batch).events().time(i);
        String kind = Updates.of(batch).events().kindName(i);
        events.add(
            rows.get(i)
                + (time == Times.NONE ? "" : "@" + time / Times.PER_SECOND)
                + (kind.isEmpty() ? "" : "/" + kind));
      }
    }
    return events;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      from,to,time,k~a,b,1,x~a,b,2,~a,b,3,\\N~a,b,4,é~a,b,5,'=y | k | a>b@1/x a>b@2 a>b@3 a>b@4/é a>b@5/=y
      type,who,whom,time~delete,a,b,1~mutual,a,b,2 | type | a>b@1/delete a>b@2/mutual
      a likes b 1~a knows c 2 | 2 | a>b@1/likes a>c@2/knows
      a b 7 0.5 1 | 3 | a>b:0.5@1/7
      op,from,to,time,k~+,a,b,1,x~-,a,b,2,y~-,a,b,,~-,a,b,,z | k | a>b@1/x -a>b@2/y -a>b -a>b/z
      + a b 2 1700000000~- a b 1700000001~- a b~- a b 2 1700000002 | | a>b:2@1700000000 -a>b@1700000001 -a>b -a>b@1700000002
      - a b 1700000001 | | -a>b@1700000001
      op,time,source,target,kind~+,1,a,b,x~-,2,a,b, | | a>b@1/x -a>b@2
      Op,Kind,Source,Target,Time,note~+,x,a,b,1,y | | a>b@1/x
      time,source,target,kind~1,a,b,x | | a>b@1
      {"src":1,"dst":2,"t":1}~{"src":1,"dst":2,"t":2,"k":5}~{"op":"-","src":1,"dst":2} | k | 1>2@1 1>2@2/5 -1>2
      {"op":"-","src":1,"dst":2,"t":3,"k":"x"}~{"op":"-","src":1,"dst":2,"t":null,"k":null} | k | -1>2@3/x -1>2
      {"op":"d","before":{"src":1,"dst":2,"k":"x"},"ts_ms":9000} | k | -1>2@9/x
      {"op":"d","before":{"src":1,"dst":2,"t":"1970-01-01T00:00Z"},"ts_ms":9000} | | -1>2@9
      {"op":"u","before":{"src":1,"dst":2,"k":"x"},"after":{"src":1,"dst":2,"k":"y"},"ts_ms":9000} | k | -1>2@9/x 1>2@9/y
      {"op":"u","before":{"src":1,"dst":2,"t":4},"after":{"src":1,"dst":3,"t":5},"ts_ms":9000} | | -1>2@4 1>3@5
      {"directed":true,"nodes":[],"links":[{"source":1,"target":2,"time":1,"k":"x"}]} | k | 1>2@1/x
      """)
  void eachRowHasItsOwnTimeAndKind(String rows, String kind, String expected) {
    assertThat(events(reader(rows, options(TimeWindow.all(), kind)), 100))
        .containsExactly(expected.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      from,to,time~a,b,1 | --kind names 'k'
      {"src":1,"dst":2,"t":1} | --kind names 'k'
      {"src":1,"dst":2,"t":1,"k":[]} | line 1: the kind is not
      p sp 2 1~a 1 2 3 | has none
      {"op":"u","before":{"src":1,"dst":2,"t":5,"k":1},"after":{"src":1,"dst":2,"t":4,"k":1}} | back in time
      """)
  void whatCannotBeAnEventIsRefused(String rows, String cause) {
    assertThatThrownBy(() -> events(reader(rows, options(TimeWindow.all(), "k")), 100))
        .hasMessageContaining(cause);
  }

  @Test
  void oneKindTooManyIsNamedWithItsLine() {
    String rows =
        IntStream.rangeClosed(0, Limits.MAX_KINDS)
            .mapToObj(i -> "1 2 k" + i + " 1")
            .collect(Collectors.joining("~"));
    assertThatThrownBy(() -> Rows.of(reader(rows, options(TimeWindow.all(), "3"))))
        .hasMessageContaining("line 65536: a store has at most 65535 kinds");
  }

  @Test
  void aTimeMayBeAheadByATwentiethOfTheWindow() {
    long now = Instant.now().getEpochSecond();
    String rows = "a b %s~a b %s".formatted(now + 120, now + 600);
    assertThatThrownBy(
            () -> Rows.of(reader(rows, options(TimeWindow.of(Duration.ofHours(1)), null))))
        .hasMessageContainingAll("line 2", "more than 3m ahead");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 2 500 3 4 | | 1 2 3 4
      500 1 2 | | 1 2
      1 500 x 2 | | 1 2
      1 50 100 900 150 | | 1 50 100 150
      1 2 500 | | 1 2 500
      1 500 2 495 | | 1 500 2 495
      100 500 1 | | 100 500 1
      1 11 0 | | 1 11 0
      500 1 | 495 | 500 1
      500 1 | 3 | 1
      """)
  void onlyALoneLeapThatMakesRowsLateIsSkipped(String times, Long clock, String taken) {
    String rows =
        Arrays.stream(times.split(" "))
            .map(time -> "k%s,b,%s".formatted(time, time))
            .collect(Collectors.joining("~", "from,to,time~", ""));
    List<String> expected =
        Arrays.stream(taken.split(" ")).map(time -> "k%s>b@%s".formatted(time, time)).toList();
    ReadOptions options =
        windowOfTen().skipBadRows(true).clock(clock == null ? null : Instant.ofEpochSecond(clock));
    for (int stepsAtOnce : new int[] {1, 2, 100}) {
      EdgeReader reader = reader(rows, options);
      assertThat(events(reader, stepsAtOnce)).isEqualTo(expected);
      assertThat(reader.rows()).isEqualTo(expected.size());
      assertThat(reader.skipped()).isEqualTo(times.split(" ").length - expected.size());
    }
  }

  @Test
  void aLeapAmongManyPlainRowsStopsTheReadingAtItsLine() {
    String plain = "1 2 5~".repeat(12_000);
    EdgeReader reader = reader(plain + "1 2 500~" + plain, windowOfTen());
    Batch batch = new Batch();
    assertThatThrownBy(() -> reader.read(batch, 100_000))
        .hasMessageContainingAll("line 12001", "window of 10s")
        .matches(EdgeReader::isBadRow);
    assertThat(batch.size()).isEqualTo(12_000);
    assertThat(Updates.of(batch).events().latestOwn()).isEqualTo(5 * Times.PER_SECOND);
  }

  @Test
  @Timeout(30)
  void aLiveStreamIsHeldUpOnlyFromItsLeapAndNotForEver() throws IOException {
    try (PipedOutputStream out = new PipedOutputStream();
        PipedInputStream in = new PipedInputStream(out)) {
      out.write("from,to,time\na,b,1\nb,c,2\nc,d,500\n".getBytes(UTF_8));
      EdgeReader reader = EdgeReader.live(in, "stdin", windowOfTen());
      Batch batch = new Batch();
      while (batch.size() < 2) {
        reader.read(batch, 100);
      }
      assertThat(Rows.of(batch)).containsExactly("a>b", "b>c");
      reader.read(batch.clear(), 100);
      assertThat(Rows.of(batch)).containsExactly("c>d");
    }
  }
}
