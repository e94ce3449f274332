package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.write.NumberText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of one to three rows that DuckDB wrote. In one of them a bit was then flipped. */
class ParquetTest {
  private byte[] table(String name) throws IOException {
    try (InputStream in = getClass().getResourceAsStream(name + ".parquet")) {
      return in.readAllBytes();
    }
  }

  private static List<String> read(byte[] table, ReadOptions options) {
    return Rows.of(EdgeReader.of(table, "in", options));
  }

  @ParameterizedTest
  @CsvSource({
    "snappy, 7>Zoë:0.5",
    "lz4_raw, 7>Zoë:0.5",
    "gzip, 7>Zoë:0.5",
    "unsigned, 18446744073709551615>4294967295:1.25",
    "uuid, 00000000-0000-0000-0000-00000000002a>100:3"
  })
  void codecsAndTypesAreRead(String name, String edge) throws IOException {
    assertThat(read(table(name), new ReadOptions())).containsExactly(edge);
  }

  @Test
  void aNullOrAFractionIsNoKey() throws IOException {
    assertThatThrownBy(() -> read(table("gaps"), new ReadOptions()))
        .hasMessage("in, row 2: the target is missing");
    assertThat(read(table("gaps"), new ReadOptions().skipBadRows(true))).containsExactly("1>2");
  }

  @Test
  void aListIsNoKey() {
    assertThatThrownBy(
            () -> read(table("snappy"), new ReadOptions().columns(List.of("tags", "dst"))))
        .hasMessageContaining("the source is not a string or an integer");
  }

  @Test
  @Timeout(60)
  void aPageThatReachesPastItsColumnIsRefused() {
    assertThatThrownBy(() -> read(table("page-too-long"), new ReadOptions()))
        .hasMessageContaining("past its column");
  }

  @Test
  void aTableThatIsCutShortIsRefused() {
    assertThatThrownBy(() -> read(Arrays.copyOf(table("snappy"), 300), new ReadOptions()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut short");
  }

  /** Has DuckDB write a query's rows, and reads them. */
  private static List<String> copy(String query, Path to, String how, ReadOptions options)
      throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(
          "COPY (" + query + ") TO '" + to + "' (FORMAT parquet, OVERWRITE_OR_IGNORE" + how + ")");
    }
    return Rows.of(EdgeReader.open(to, options));
  }

  @Test
  void aColumnInThePathIsRead(@TempDir Path table) throws SQLException {
    assertThat(
            copy(
                "FROM (VALUES ('a/b', 2, 7), ('c', 4, 8)) t(src, dst, ts)",
                table,
                ", PARTITION_BY src",
                new ReadOptions()))
        .containsExactly("a/b>2", "c>4");
  }

  @Test
  void aColumnInThePathLeavesUnusualNamesOpen(@TempDir Path table) throws SQLException {
    String query = "SELECT 1 AS u, 2 AS v, 3 AS w";
    assertThatThrownBy(() -> copy(query, table, ", PARTITION_BY u", new ReadOptions()))
        .hasMessageContaining("--columns");
    assertThat(copy(query, table, ", PARTITION_BY u", new ReadOptions().columns("u,v")))
        .containsExactly("1>2");
  }

  @Test
  void namesWithDotsAndFieldsOfStructsAreRead(@TempDir Path directory) throws SQLException {
    Path table = directory.resolve("t.parquet");
    assertThat(copy("SELECT 1 AS \"source.id\", 2 AS \"target.id\"", table, "", new ReadOptions()))
        .containsExactly("1>2");
    assertThat(copy("SELECT 9 AS n, {'src': 1, 'dst': 2} AS edge", table, "", new ReadOptions()))
        .containsExactly("1>2");
    assertThat(
            copy(
                "SELECT {'id': 1} AS a, {'id': 2} AS b",
                table,
                "",
                new ReadOptions().columns("b.id,a.id")))
        .containsExactly("2>1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"i", "'k' || i", "i::DOUBLE", "i::DECIMAL(30, 2)", "i::UINTEGER"})
  void aLongTableReadsLikeItsCsv(String key, @TempDir Path directory) throws SQLException {
    String query =
        "SELECT if(i = 20000, NULL, {'source': %s}) AS edge, (i * 7 %% 1000)::VARCHAR AS target, i / 8 AS weight, TIMESTAMP '2024-01-01' + to_seconds(i) AS time, nullif('k' || i // 9000, 'k1') AS kind FROM range(40000) t(i)"
            .formatted(key);
    ReadOptions options =
        new ReadOptions()
            .store(Combine.LAST, TimeWindow.all())
            .times(TimeOptions.NONE.withKind("5"))
            .skipBadRows(true)
            .threads(2);
    Path table = directory.resolve("t.parquet");
    Path text = directory.resolve("t.csv");
    copy(query, table, "", options);
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(
          "COPY (SELECT edge.source, * EXCLUDE edge FROM '" + table + "') TO '" + text + "'");
    }

    assertThat(PlainRowsTest.events(EdgeReader.open(table, options)))
        .hasSize(39_999)
        .isEqualTo(PlainRowsTest.events(EdgeReader.open(text, options)));
  }

  @Test
  void keysOfBytesStayDistinct(@TempDir Path directory) throws SQLException {
    assertThat(
            copy(
                "SELECT unhex(printf('%016x', i)) AS src, 1 AS dst FROM range(100, 300) t(i)",
                directory.resolve("t.parquet"), "", new ReadOptions()))
        .hasSize(200)
        .doesNotHaveDuplicates()
        .startsWith("0x0000000000000064>1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TIMESTAMP", "TIMESTAMP_MS", "TIMESTAMP_NS", "TIMESTAMPTZ", "DATE"})
  void timestampsAreTimes(String type, @TempDir Path directory) throws SQLException {
    Path table = directory.resolve("t.parquet");
    copy(
        "SELECT 1 AS src, 2 AS dst, '2024-03-04 00:00:00+00'::" + type + " AS time",
        table,
        "",
        new ReadOptions());
    Batch batch = new Batch();
    try (EdgeReader reader =
        EdgeReader.open(table, new ReadOptions().store(Combine.LAST, TimeWindow.all()))) {
      reader.read(batch, 9);
    }
    assertThat(Times.instant(Updates.of(batch).events().time(0))).isEqualTo("2024-03-04T00:00:00Z");
  }

  @Test
  void theRowsSayWhatAnRMeans(@TempDir Path directory) throws SQLException {
    Path table = directory.resolve("t.parquet");
    String query = "FROM (VALUES (1, 2, 'r'), (1, 3, '%s')) t(src, dst, op)";
    assertThat(copy(query.formatted("a"), table, "", new ReadOptions()))
        .containsExactly("-1>2", "1>3");
    assertThat(copy(query.formatted("c"), table, "", new ReadOptions()))
        .containsExactly("1>2", "1>3");
  }

  @Test
  void timesInFrontAreNoSources(@TempDir Path directory) throws SQLException {
    Path table = directory.resolve("t.parquet");
    String query = "SELECT TIMESTAMP '2024-01-01' AS ts, 'a' AS u, 'b' AS v, [1] AS tags";
    assertThat(copy(query, table, "", new ReadOptions())).containsExactly("a>b");
  }

  @Test
  void usersAndItemsAreNotMerged(@TempDir Path directory) throws SQLException {
    Path table = directory.resolve("t.parquet");
    String query = "FROM (VALUES (1, 2, 4), (2, 1, 5)) t(userId, movieId, rating)";
    assertThatThrownBy(() -> copy(query, table, "", new ReadOptions()))
        .hasMessageContaining("--bipartite");
    assertThat(copy(query, table, "", new ReadOptions().bipartite(true)))
        .containsExactly("L1>R2", "L2>R1");
  }

  @Test
  void anIndexOfPandasMayHoldTheEnds(@TempDir Path directory) throws SQLException {
    Path table = directory.resolve("t.parquet");
    String index = ", KV_METADATA {pandas: '{\"index_columns\": [%s]}'}";
    String query = "SELECT 4 AS w, 1 AS a, 2 AS b";
    String pair = index.formatted("\"a\", \"b\"");
    assertThatThrownBy(() -> copy(query, table, pair, new ReadOptions()))
        .hasMessageContaining("index of pandas");
    assertThat(copy(query, table, pair, new ReadOptions().columns("a,b"))).containsExactly("1>2");
    assertThat(
            copy(
                "SELECT 1 AS a, 2 AS b, 9 AS __index_level_0__",
                table,
                index.formatted("\"__index_level_0__\""),
                new ReadOptions()))
        .containsExactly("1>2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "12 AS response_time, TIMESTAMP '2024-05-31 09:30:00' AS created_at",
        "DATE '2024-05-31' AS date, TIME '09:30:00' AS time",
        "20240531093000 AS time"
      })
  void theValuesSayWhichColumnHasTimes(String columns, @TempDir Path directory)
      throws SQLException {
    Path table = directory.resolve("t.parquet");
    copy("SELECT 1 AS src, 2 AS dst, " + columns, table, "", new ReadOptions());
    assertThat(
            Rows.firstTime(
                EdgeReader.open(table, new ReadOptions().store(Combine.LAST, TimeWindow.all()))))
        .isEqualTo("2024-05-31T09:30:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v1, COMPRESSION zstd",
        "v2, COMPRESSION uncompressed",
        "v2, COMPRESSION lz4, ROW_GROUP_SIZE 2048",
        "v2, COMPRESSION gzip, DICTIONARY_SIZE_LIMIT 1"
      })
  void eachEncodingGivesTheSameRows(String how, @TempDir Path directory) throws SQLException {
    String query =
        "SELECT if(i % 97 = 5, NULL, 'key' || hash(i) % 5000) AS source, %s AS target, (i / 4)::%s AS weight FROM range(7000) t(i)"
            .replace("% ", "%% ");
    for (String[] types :
        new String[][] {
          {"(hash(i) >> 1)::BIGINT * (1 - 2 * (i & 1))", "DOUBLE"},
          {"(i * i - 9)::INTEGER", "FLOAT"}
        }) {
      List<String> expected = new ArrayList<>();
      try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
          Statement statement = duck.createStatement();
          ResultSet rows =
              statement.executeQuery(
                  "FROM (" + query.formatted((Object[]) types) + ") WHERE source IS NOT NULL")) {
        while (rows.next()) {
          expected.add(
              rows.getString(1)
                  + ">"
                  + rows.getString(2)
                  + (rows.getDouble(3) == 1 ? "" : ":" + NumberText.of(rows.getDouble(3))));
        }
      }
      assertThat(
              copy(
                  query.formatted((Object[]) types),
                  directory.resolve("t.parquet"),
                  ", PARQUET_VERSION " + how,
                  new ReadOptions().skipBadRows(true)))
          .isEqualTo(expected);
    }
  }
}
