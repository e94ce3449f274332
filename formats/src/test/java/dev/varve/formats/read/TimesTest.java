package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which column has the times, and what they say. In the rows, ~ ends a line. */
class TimesTest {
  private static Instant firstTime(String rows, TimeOptions times) {
    return Rows.firstTime(
        EdgeReader.of(
            rows.replace('~', '\n').getBytes(UTF_8),
            "in",
            new ReadOptions().store(Combine.LAST, TimeWindow.all()).times(times)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from,to,response_time,created_at~a,b,12,2024-05-31T09:00Z | | | | 2024-05-31T09:00:00Z
          from,to,lifetime,sent_at~a,b,12,1717146000 | | | | 2024-05-31T09:00:00Z
          from,to,day,date~a,b,31,2024-05-31 | | | | 2024-05-31T00:00:00Z
          from,to,candidate,seen~a,b,cy,2024-05-31 | | | | 2024-05-31T00:00:00Z
          from,to,time~a,b,12 | | | | 1970-01-01T00:00:12Z
          from,to,step~a,b,12 | step | | | 1970-01-01T00:00:12Z
          from,to,time~a,b,20240531 | | | yyyyMMdd | 2024-05-31T00:00:00Z
          from,to,time~a,b,202405310930 | | | %Y%m%d%H%M | 2024-05-31T09:30:00Z
          from,to,step~a,b,12 | step | h | | 1970-01-01T12:00:00Z
          from,to,day~a,b,12 | day | d | | 1970-01-13T00:00:00Z
          from,to,time~a,b,2024-07-01 12:00:00 EST | | | %Y-%m-%d %H:%M:%S %Z | 2024-07-01T17:00:00Z
          from,to,time~a,b,2024-07-01 12:00:00 EDT | | | | 2024-07-01T16:00:00Z
          from,to,time~a,b,2024-03-01T09:00[Asia/Tokyo] | | | | 2024-03-01T00:00:00Z
          from,to,time~a,b,5/3/2024 9:30 | | | %d/%m/%Y %H:%M | 2024-03-05T09:30:00Z
          {"op": "c", "after": {"from": 1, "to": 2}, "source": {"ts_ms": 1717146000000}, "ts_ms": 1718000000000} | | | | 2024-05-31T09:00:00Z
          {"from": 1, "to": 2, "__op": "c", "__ts_ms": 1718000000000, "__source_ts_ms": 1717146000000} | | | | 2024-05-31T09:00:00Z
          <gexf><graph><edge source="a" target="b" start="2024-05-31"/></graph></gexf> | | | | 2024-05-31T00:00:00Z
          from,to,day~a,b,12 | day | s | | 1970-01-01T00:00:12Z
          from,to,year~a,b,2019 | year | | yyyy | 2019-01-01T00:00:00Z
          from,to,time~a,b,20240531093000 | | | | 2024-05-31T09:30:00Z
          from,to,time~a,b,202405310930 | | | | 2024-05-31T09:30:00Z
          from,to,time~a,b,202405310930 | | ms | | 1976-05-31T15:41:50.930Z
          from,to,time~a,b,31/05/99 | | | %d/%m/%y | 1999-05-31T00:00:00Z
          from,to,time~a,b,240531 | | | yyMMdd | 2024-05-31T00:00:00Z
          from,to,time~a,b,31/05/2024 09:30 PM | | | dd/MM/yyyy hh:mm a | 2024-05-31T21:30:00Z
          {"from": 1, "to": 2, "time": 20240531093000} | | | | 2024-05-31T09:30:00Z
          {"from": 1, "to": 2, "date": "2024-05-31", "time": "09:00"} | | | | 2024-05-31T09:00:00Z
          {"from": 1, "to": 2, "wait_time": 3, "sent_at": "2024-05-31"} | | | | 2024-05-31T00:00:00Z
          {"links": [{"from": 1, "to": 2, "date": "2024-05-31", "time": "09:00"}]} | | | | 2024-05-31T09:00:00Z
          {"op": "c", "after": {"from": 1, "to": 2, "created_at": 19874}, "ts_ms": 1717146000000} | | | | 2024-05-31T09:00:00Z
          {"op": "c", "after": {"from": 1, "to": 2, "created_at": 1709528767}, "ts_ms": 1717146000000} | | | | 2024-03-04T05:06:07Z
          """)
  void theTimeIsFound(
      String rows,
      @Nullable String column,
      @Nullable String unit,
      @Nullable String pattern,
      String time) {
    assertThat(firstTime(rows, TimeOptions.NONE.with(column, unit, pattern, null))).isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from,to,day~a,b,12 | | --time COLUMN
          from,to,response_time~a,b,12 | | --time COLUMN
          from,to,year~a,b,2019 | year | --time-format yyyy
          from,to,time~a,b,2001 | | may have years
          from,to,start,end~a,b,2024-05-31,2024-06-01 | | several columns have times
          from,to,time~a,b,2024-07-01 12:00:00 CST | | several zones
          from,to,candidate~a,b,cy | | no column plainly has times
          from,to,time~a,b,202405310930~a,b,202405310931~a,b,202413310930 | | line 4
          """)
  void whatMayBeNoTimeIsRefused(String rows, @Nullable String column, String advice) {
    assertThatThrownBy(() -> firstTime(rows, TimeOptions.NONE.with(column, null, null, null)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource({
    "yyyy-mm-dd, months are MM",
    "%Y-%M-%d, months are MM",
    "yyyy-mm, months are MM",
    "dd/MM/yyyy hh:mm, write HH",
    "%d/%m/%Y %I:%M, write HH",
    "yyyy-MM-dd HH:MM:ss, HH:mm:ss",
    "yyyy-MM-dd HH:mm:SS, HH:mm:ss"
  })
  void aPatternThatWouldDropAFieldIsRefused(String pattern, String advice) {
    assertThatThrownBy(() -> TimeOptions.NONE.with(null, null, pattern, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(advice);
  }
}
