package dev.varve.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Writes little-endian values; text, bytes and lists follow their length. See {@link Decoder}. */
public final class Encoder {
  private ByteBuffer out = allocate(64);

  public Encoder put(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Encoder put(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public Encoder put(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public Encoder put(ByteBuffer bytes) {
    put(bytes.remaining()).room(bytes.remaining()).put(bytes.duplicate());
    return this;
  }

  public Encoder put(String text) {
    return put(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  public Encoder put(KeyMark mark) {
    mark.write(room(KeyMark.BYTES));
    return this;
  }

  public Encoder put(Map<String, Long> positions) {
    return putAll(
        new TreeMap<>(positions).entrySet(),
        entry -> put(entry.getKey()).put(entry.getValue().longValue()));
  }

  public Encoder put(EventState state) {
    put(state.clock()).put(state.late()).put(state.latestOwn()).put(state.latestRemoval());
    return putAll(state.kinds(), this::put);
  }

  public <T> Encoder putAll(Collection<T> items, Consumer<T> item) {
    put(items.size());
    items.forEach(item);
    return this;
  }

  /** Returns all that was put. */
  public byte[] bytes() {
    byte[] bytes = new byte[length()];
    out.get(0, bytes);
    return bytes;
  }

  public int length() {
    return out.position();
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out = allocate(2 * (out.position() + bytes)).put(out.flip());
    }
    return out;
  }

  private static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
