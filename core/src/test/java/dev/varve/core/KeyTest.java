package dev.varve.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest {
  @Property(seed = "1")
  void canonicalDecimalTextIsTheInteger(@ForAll long value) {
    assertThat(Key.of(Long.toString(value))).isEqualTo(Key.of(value));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        "-0",
        "007",
        "+7",
        "7 ",
        "1e3",
        "9223372036854775808",
        "-9223372036854775809",
        "10000000000000000000"
      })
  void otherTextStaysText(String text) {
    assertThat(Key.of(text)).isEqualTo(new Key.Text(text));
  }

  @Test
  void integersSortByValueBeforeStrings() {
    assertThat(Stream.of("b", "10", "007", "-3", "9").map(Key::of).sorted().map(Key::toString))
        .containsExactly("-3", "9", "10", "007", "b");
  }

  @Test
  void halfASurrogatePairIsRefused() {
    assertThatThrownBy(() -> Key.of("a\ud800")).hasMessageContaining("character 2");
  }
}
