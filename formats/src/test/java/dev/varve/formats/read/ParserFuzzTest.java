package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The suite replays the seeds and past findings. To search for more, run one method with the
 * environment variable JAZZER_FUZZ=1.
 */
@Tag("slow")
class ParserFuzzTest {
  static Stream<Arguments> seeds() throws IOException {
    try (InputStream in = ParserFuzzTest.class.getResourceAsStream("quirks.txt")) {
      return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("(?m)^== .*\n", -1))
          .map(quirk -> quirk.replaceFirst("(?s)=>.*", "").replace("\\t", "\t"))
          .map(text -> Arguments.of((Object) text.getBytes(UTF_8)));
    }
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "40s")
  void anyBytesAreReadOrRefused(byte[] input) throws CharacterCodingException {
    if (input == null) {
      return;
    }
    for (Format format :
        Arrays.asList(
            null,
            Format.METIS,
            Format.VERTICES,
            Format.JSON_LINES,
            Format.MATRIX,
            Format.ADJACENCY_LIST,
            Format.SIF,
            Format.PAJEK,
            Format.GML,
            Format.NODE_LINK)) {
      ReadOptions options = new ReadOptions().format(format).skipBadRows(true).isMessage(true);
      Batch batch = new Batch();
      try (EdgeReader reader = EdgeReader.of(input, "in", options)) {
        reader.read(batch, 500);
        reader.summary().forEach(ParserFuzzTest::assertPrintable);
      } catch (BadInputException refusal) {
        // A question has further lines, which show the first rows and are indented.
        Stream.of(refusal.getMessage().split("\n  ", -1)).forEach(ParserFuzzTest::assertPrintable);
        assertThat(refusal.getMessage()).startsWith("in");
      }
      assertWellFormed(Updates.of(batch));
    }
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "40s")
  void theFastPathAgreesWithTheGeneralOne(byte[] input) {
    if (input == null) {
      return;
    }
    for (String row : new String[] {"1 2\n", "a,b,1\n"}) {
      byte[] padding = row.repeat(300).getBytes(UTF_8);
      ByteBuffer text = ByteBuffer.allocate(2 * padding.length + input.length);
      try {
        PlainRowsTest.assertBothPathsAgree(text.put(padding).put(input).put(padding).array());
      } catch (BadInputException refusal) {
        assertThat(refusal).hasMessageContaining("a quote opens");
      }
    }
  }

  private static void assertPrintable(String text) {
    assertThat(text.chars().noneMatch(Character::isISOControl)).as(text).isTrue();
  }

  private static void assertWellFormed(Updates updates) throws CharacterCodingException {
    for (int i = 0; i < 2 * updates.size(); i++) {
      if (updates.isText(i)) {
        long text = updates.endpoints()[i];
        ByteBuffer utf8 =
            ByteBuffer.wrap(
                updates.textColumn(), Updates.textOffset(text), Updates.textLength(text));
        String key = UTF_8.newDecoder().decode(utf8).toString();
        assertThat(!key.isEmpty() && Key.of(key) instanceof Key.Text).as(key).isTrue();
      }
    }
  }
}
