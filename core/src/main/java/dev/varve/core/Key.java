package dev.varve.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.internal.KeyText;
import java.util.Arrays;

/**
 * The name of a vertex: any 64-bit integer or any string. Text in canonical decimal form is that
 * integer, so {@code Key.of("7")} equals {@code Key.of(7)}, while {@code "007"} is a string.
 *
 * <p>Integers sort by value and before all strings, which sort by code point.
 */
public sealed interface Key extends Comparable<Key> {
  /** Returns the key for an integer. */
  static Key of(long value) {
    return new Int(value);
  }

  /** Returns the key that {@code text} spells. */
  static Key of(String text) {
    return KeyText.isInteger(text) ? new Int(Long.parseLong(text)) : new Text(text);
  }

  @Override
  default int compareTo(Key other) {
    return switch (this) {
      case Int(long mine) -> other instanceof Int(long theirs) ? Long.compare(mine, theirs) : -1;
      case Text(String mine) ->
          other instanceof Text(String theirs)
              ? Arrays.compareUnsigned(mine.getBytes(UTF_8), theirs.getBytes(UTF_8))
              : 1;
    };
  }

  /** An integer key. */
  record Int(long value) implements Key {
    @Override
    public String toString() {
      return Long.toString(value);
    }
  }

  /** A string key: never the canonical decimal form of a 64-bit integer. */
  record Text(String value) implements Key {
    /** Refuses text that spells an integer or that UTF-8 cannot hold. */
    public Text {
      if (KeyText.isInteger(value)) {
        throw new BadInputException("'" + value + "' is an integer key; use Key.of");
      }
      KeyText.requireWellFormed(value);
    }

    @Override
    public String toString() {
      return value;
    }
  }
}
