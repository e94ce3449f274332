package dev.varve.pmemstore;

import dev.varve.platform.Medium;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.file.FileNames;
import dev.varve.platform.media.Region;
import java.util.stream.IntStream;

/** The space that one generation after another lives in: a region on each node's directory. */
public final class Arenas implements AutoCloseable {
  /** The largest capacity of an arena. */
  public static final long MAX_CAPACITY = Line.MAX_ARENA_BYTES;

  private final long fileId;
  private final Region[] regions;

  /** Describes arenas of {@code capacity} bytes each, of which nothing is open yet. */
  public Arenas(Medium medium, Layout layout, long fileId, long capacity) {
    this.fileId = fileId;
    regions =
        IntStream.range(0, layout.arenas())
            .mapToObj(
                i ->
                    new Region(
                        medium,
                        FileNames.of(layout.directories().get(i), "arena", fileId, "." + i),
                        FileHeader.Kind.ARENA,
                        fileId + ((long) i << 32),
                        capacity))
            .toArray(Region[]::new);
  }

  public long fileId() {
    return fileId;
  }

  public long capacity() {
    return regions[0].capacity();
  }

  /** Removes all files. */
  public void delete() {
    for (Region region : regions) {
      region.delete();
    }
  }

  @Override
  public void close() {
    for (Region region : regions) {
      region.close();
    }
  }

  Region region(int arena) {
    return regions[arena];
  }
}
