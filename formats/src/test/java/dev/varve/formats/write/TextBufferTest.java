package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TextBufferTest {
  @Test
  void integersOfEveryLengthAreSpelledAsJavaDoes() {
    Random random = new Random(1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TextBuffer text = new TextBuffer(out);
    StringBuilder expected = new StringBuilder();
    LongStream.concat(
            LongStream.range(0, 200_000)
                .flatMap(i -> LongStream.of(i, random.nextLong() >> random.nextInt(64))),
            LongStream.iterate(10, power -> power * 10)
                .limit(18)
                .flatMap(power -> LongStream.of(power - 1, power, Long.MAX_VALUE, Long.MIN_VALUE)))
        .forEach(
            value -> {
              text.integer(value);
              text.ascii(' ');
              expected.append(value).append(' ');
            });
    text.string("é".repeat(100_000));
    text.flush();
    assertThat(out.toString(UTF_8).equals(expected + "é".repeat(100_000))).isTrue();
  }
}
