package dev.varve.chunkstore;

/** Where a list is kept, by its length. The bounds are ChunkGraph's. */
public enum Level {
  /** One or two neighbours, inside the index entry. */
  MINI(0, 2),
  L0(4 << 10, 1021),
  L1(32 << 10, 7168),
  L2(256 << 10, 58_365),
  L3(2 << 20, 465_920),
  /** A list in a stripe of its own. */
  SUPER(0, Integer.MAX_VALUE),

  /** Any list of a compressed run, which has no chunks. */
  PACKED(0, Integer.MAX_VALUE);

  private static final Level[] ALL = values();

  private final int chunkBytes;
  private final int maxDegree;

  Level(int chunkBytes, int maxDegree) {
    this.chunkBytes = chunkBytes;
    this.maxDegree = maxDegree;
  }

  /**
   * Returns the lowest level that takes a list. A short one may also fill a gap in a higher level.
   */
  public static Level of(int degree) {
    int level = 0;
    while (degree > ALL[level].maxDegree) {
      level++;
    }
    return ALL[level];
  }

  /** Returns the size of a chunk, which no list straddles; 0 for the levels without chunks. */
  public int chunkBytes() {
    return chunkBytes;
  }

  /** Returns where a list of {@code bytes} goes, if the one before it ended at {@code end}. */
  public long place(long end, long bytes) {
    return chunkBytes == 0 || bytes <= room(end) ? end : end + room(end);
  }

  /** Returns what is left of the chunk after {@code end}. */
  public long room(long end) {
    return -end & (chunkBytes - 1);
  }
}
