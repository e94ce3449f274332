package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.formats.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
        .hasMessageContaining("'tags' is nested");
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
}
