package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Limits;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings, bin32 and the limits. */
class BytesTest {
  @TempDir Path directory;

  private List<String> read(String name, byte[] bytes) {
    return read(name, bytes, new ReadOptions());
  }

  private List<String> read(String name, byte[] bytes, ReadOptions options) {
    return Rows.of(EdgeReader.open(Rows.write(directory.resolve(name), bytes), options));
  }

  private static byte[] pairs(int... ids) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * ids.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asIntBuffer().put(ids);
    return bytes.array();
  }

  @Test
  void windows1252IsRefusedUntilItIsNamed() {
    Charset western = Charset.forName("windows-1252");
    byte[] text = "Zoë,“São” €\n".getBytes(western);
    assertThatThrownBy(() -> read("a.csv", text)).hasMessageContainingAll("line 1", "--encoding");
    assertThatThrownBy(() -> read("a.jsonl", "[\"Zoë\", 1]".getBytes(ISO_8859_1)))
        .hasMessageContainingAll("line 1", "--encoding");
    assertThat(read("a.csv", text, new ReadOptions().encoding(western)))
        .containsExactly("Zoë>“São” €");
  }

  @Test
  void anotherCodePageIsRefusedUntilItIsNamed() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] text = "Москва,Тверь\n".getBytes(cyrillic);
    assertThatThrownBy(() -> read("a.csv", text)).hasMessageContainingAll("line 1", "--encoding");
    assertThat(read("a.csv", text, new ReadOptions().encoding(cyrillic)))
        .containsExactly("Москва>Тверь");
  }

  @Test
  void utf16WithoutAMarkMustBeNamedAndWhole() {
    byte[] text = "1 2\n3 4\n".getBytes(UTF_16LE);
    ReadOptions named = new ReadOptions().encoding(UTF_16LE);
    assertThatThrownBy(() -> read("a.txt", text)).hasMessageContaining("--encoding");
    assertThat(read("a.txt", text, named)).containsExactly("1>2", "3>4");
    assertThatThrownBy(() -> read("a.txt", Arrays.copyOf(text, text.length - 1), named))
        .hasMessageContaining("cut short");
  }

  @Test
  void pairsAreUnsigned() {
    assertThat(read("a.bin", pairs(0, -1, 7, 8))).containsExactly("0>4294967295", "7>8");
    assertThat(read("a.bin", pairs(1, 2), new ReadOptions().delete(true))).containsExactly("-1>2");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x088b1f, 0xfeff, 0xbfbbef, 0x04034b50, 0x0a3231, 0x7ffffeff})
  void aFirstIdThatIsAMagicNumberIsStillAnId(int id) {
    assertThat(read("a.bin", pairs(id, 1, 2, 3))).containsExactly(id + ">1", "2>3");
  }

  @Test
  void pairsNeedTheirNameOrTheOption() {
    assertThatThrownBy(() -> read("a.txt", pairs(1, 2, 3, 4))).hasMessageContaining("--format");
    assertThat(read("a.txt", pairs(1, 2, 3, 4), new ReadOptions().format(Format.BIN32)))
        .containsExactly("1>2", "3>4");
    assertThat(read("a.bin", "1 2\n3 4\n".getBytes(UTF_8))).containsExactly("1>2", "3>4");
  }

  @Test
  void noiseIsNotTakenForPairs() {
    byte[] noise = new byte[4096];
    new Random(1).nextBytes(noise);
    assertThatThrownBy(() -> read("a.dat", noise)).isInstanceOf(BadInputException.class);
  }

  @Test
  void controlCharactersDoNotMakeAShortFileBinary() {
    assertThat(read("a.txt", "a\7 b\b\n".getBytes(UTF_8))).containsExactly("a\7>b\b");
  }

  @Test
  void zerosAreNeitherPairsNorKeys() {
    assertThatThrownBy(() -> read("a.txt", new byte[4096])).hasMessageContaining("not UTF-8");
    byte[] holed = ("1 2\n".repeat(200) + "3\0\0\0 4\n").getBytes(UTF_8);
    assertThatThrownBy(() -> read("a.txt", holed)).hasMessageContainingAll("line 201", "NUL");
  }

  @Test
  void theWholePairsOfATruncatedFileAreKept() {
    Path file = Rows.write(directory.resolve("a.bin"), Arrays.copyOf(pairs(1, 2, 3, 4, 5, 6), 21));
    Batch batch = new Batch();
    try (EdgeReader reader = EdgeReader.open(file, new ReadOptions().skipBadRows(true))) {
      assertThatThrownBy(() -> reader.read(batch, 10))
          .hasMessageContainingAll("a.bin, offset 16", "cut short");
      assertThat(reader.rows()).isEqualTo(2);
    }
    assertThat(Rows.of(batch)).containsExactly("1>2", "3>4");
  }

  @Test
  void aKeyMayBeAsLongAsTheLimitAndNoLonger() {
    String longest = "k".repeat(Limits.MAX_KEY_BYTES);
    assertThat(Rows.ofMessage("a " + longest, new ReadOptions())).containsExactly("a>" + longest);
    assertThatThrownBy(() -> Rows.ofMessage("a b\na k" + longest, new ReadOptions()))
        .hasMessageContainingAll("line 2", "65535");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1 2\n3 4\n", "a,b\n\"c"})
  void anEndlessLineIsRefused(String start) {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            Arrays.fill(target, offset, offset + length, (byte) 'x');
            return length;
          }
        };
    InputStream in =
        new SequenceInputStream(new ByteArrayInputStream(start.getBytes(UTF_8)), endless);
    assertThatThrownBy(() -> Rows.of(EdgeReader.of(in, "in", new ReadOptions())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("16 MiB");
  }

  @Test
  void longKeysEndABatchEarly() {
    byte[] text = ("a " + "k".repeat(10_000) + "\n").repeat(100).getBytes(UTF_8);
    Batch batch = new Batch();
    try (EdgeReader reader = EdgeReader.of(text, "in", new ReadOptions())) {
      assertThat(reader.read(batch, 1000)).isTrue();
    }
    assertThat(batch.size()).isBetween(1, 10);
  }

  @Test
  void messagesKeepControlCharactersFromTheTerminal() {
    assertThatThrownBy(() -> Rows.ofMessage("a b 1\nc d \u001b[2J\n", new ReadOptions()))
        .hasMessageContaining("\\u001b[2J");
  }

  @Test
  void theEndMarkOfDosIsNoPartOfTheText() {
    for (String text : List.of("1 2\r\n3 4\u001a", "1 2\r\n3 4\r\n\u001a")) {
      assertThat(Rows.ofMessage(text, new ReadOptions())).containsExactly("1>2", "3>4");
    }
  }
}
