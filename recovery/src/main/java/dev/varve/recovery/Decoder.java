package dev.varve.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.keys.KeyMark;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Reads what {@link Encoder} wrote, from bytes that have passed their checksum. */
record Decoder(ByteBuffer in) {
  int int32() {
    return in.getInt();
  }

  long int64() {
    return in.getLong();
  }

  boolean flag() {
    return in.get() != 0;
  }

  ByteBuffer bytes() {
    byte[] bytes = new byte[int32()];
    in.get(bytes);
    return ByteBuffer.wrap(bytes);
  }

  String text() {
    return UTF_8.decode(bytes()).toString();
  }

  KeyMark mark() {
    return KeyMark.read(in);
  }

  Map<String, Long> positions() {
    Map<String, Long> positions = new HashMap<>();
    for (int left = int32(); left > 0; left--) {
      positions.put(text(), int64());
    }
    return Map.copyOf(positions);
  }

  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = int32(); left > 0; left--) {
      items.add(item.get());
    }
    return List.copyOf(items);
  }
}
