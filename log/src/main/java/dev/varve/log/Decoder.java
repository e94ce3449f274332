package dev.varve.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Reads what {@link Encoder} wrote, from bytes that have passed their checksum. */
public record Decoder(ByteBuffer in) {
  public int int32() {
    return in.getInt();
  }

  public long int64() {
    return in.getLong();
  }

  public boolean flag() {
    return in.get() != 0;
  }

  public ByteBuffer bytes() {
    int length = int32();
    byte[] bytes = new byte[Objects.checkIndex(length, in.remaining() + 1)];
    in.get(bytes);
    return ByteBuffer.wrap(bytes);
  }

  public String text() {
    return UTF_8.decode(bytes()).toString();
  }

  public KeyMark mark() {
    return KeyMark.read(in);
  }

  public Map<String, Long> positions() {
    Map<String, Long> positions = new HashMap<>();
    for (int left = int32(); left > 0; left--) {
      positions.put(text(), int64());
    }
    return Map.copyOf(positions);
  }

  public EventState events() {
    return new EventState(int64(), int64(), int64(), int64(), list(this::text));
  }

  public <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = int32(); left > 0; left--) {
      items.add(item.get());
    }
    return List.copyOf(items);
  }
}
