package dev.varve.keys;

import java.nio.ByteBuffer;

/**
 * The keys at one version.
 *
 * @param ids how many ids have been given out
 * @param textBytes the length of all string keys
 * @param retired how many of the ids are retired
 * @param successions how many ids went to a key that had one before
 */
public record KeyMark(int ids, long textBytes, int retired, int successions) {
  public static final KeyMark EMPTY = new KeyMark(0, 0, 0, 0);
  public static final int BYTES = 20;

  public static KeyMark read(ByteBuffer in) {
    return new KeyMark(in.getInt(), in.getLong(), in.getInt(), in.getInt());
  }

  /** Returns the number of vertices. */
  public int live() {
    return ids - retired;
  }

  public void write(ByteBuffer out) {
    out.putInt(ids).putLong(textBytes).putInt(retired).putInt(successions);
  }

  /** Returns the size of what the streams gained since {@code earlier}. */
  public long bytesSince(KeyMark earlier) {
    long bytes = 0;
    for (int stream = 0; stream < KeyState.STREAMS; stream++) {
      bytes += length(stream) - earlier.length(stream);
    }
    return bytes;
  }

  long length(int stream) {
    return switch (stream) {
      case KeyState.ENTRIES -> (long) ids * Long.BYTES;
      case KeyState.TEXT -> textBytes;
      case KeyState.RETIRED -> (long) retired * Integer.BYTES;
      default -> (long) successions * Long.BYTES;
    };
  }
}
