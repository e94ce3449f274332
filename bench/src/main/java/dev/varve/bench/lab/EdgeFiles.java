package dev.varve.bench.lab;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Streams in {@code bin32} as arrays, where an edge is a long with its source in the low half. */
public final class EdgeFiles {
  private EdgeFiles() {}

  public static long count(Path file) throws IOException {
    return Files.size(file) / Long.BYTES;
  }

  public static long[] read(Path file, long most) throws IOException {
    try (FileChannel channel = FileChannel.open(file);
        Arena arena = Arena.ofConfined()) {
      return channel
          .map(FileChannel.MapMode.READ_ONLY, 0, Math.min(count(file), most) * Long.BYTES, arena)
          .toArray(ValueLayout.JAVA_LONG);
    }
  }

  public static long[] read(Path file) throws IOException {
    return read(file, Integer.MAX_VALUE - 8);
  }

  public static Path write(Path file, long[] edges) throws IOException {
    try (FileChannel channel =
            FileChannel.open(
                file,
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE);
        Arena arena = Arena.ofConfined()) {
      MemorySegment mapped =
          channel.map(FileChannel.MapMode.READ_WRITE, 0, (long) edges.length * Long.BYTES, arena);
      mapped.copyFrom(MemorySegment.ofArray(edges));
      mapped.force();
    }
    return file;
  }

  public static long edge(long source, long target) {
    return target << 32 | source;
  }

  public static long source(long edge) {
    return edge & 0xffff_ffffL;
  }

  public static long target(long edge) {
    return edge >>> 32;
  }
}
