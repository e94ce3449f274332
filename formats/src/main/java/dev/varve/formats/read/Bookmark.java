package dev.varve.formats.read;

import java.nio.ByteBuffer;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a file or a stream, which a store has. It is one source position that commits
 * with those rows: the steps are its value, and all else is in its name.
 *
 * @param steps how many rows and declared vertices there are
 * @param digest {@link RowDigest#value}
 * @param head {@link RowDigest#head}
 * @param opening {@link RowDigest#opening}
 * @param latest {@link RowDigest#latest}
 * @param parent the digest of the whole file that this one grew from, or 0
 * @param origin where the rows were read
 * @param ending how the reading ended
 */
record Bookmark(
    long steps,
    long digest,
    int head,
    int opening,
    long latest,
    long parent,
    Origin origin,
    Ending ending) {
  /** Stores keep these by their ordinals. */
  enum Ending {
    /** Before the end of the file. A stream may always have more. */
    UNFINISHED,
    /** At the end of a file that had bad rows, or whose last line may have been half written. */
    FLAWED,
    /** At the end of the file. */
    WHOLE
  }

  private static final String PREFIX = "rows:";
  private static final int BYTES = 6 * Long.BYTES + 3 * Integer.BYTES + 1;
  private static final int NAME_LENGTH = PREFIX.length() + Math.ceilDiv(BYTES * 4, 3);

  static Bookmark of(RowDigest rows, long parent, Origin origin, Ending ending) {
    return new Bookmark(
        rows.steps(),
        rows.value(),
        rows.head(),
        rows.opening(),
        rows.latest(),
        parent,
        origin,
        ending);
  }

  /** Returns the bookmark that a source position is, or null if it is something else. */
  static @Nullable Bookmark parse(String name, long steps) {
    if (!name.startsWith(PREFIX) || name.length() != NAME_LENGTH) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(Base64.getUrlDecoder().decode(name.substring(PREFIX.length())));
    return new Bookmark(
        steps,
        in.getLong(),
        in.getInt(),
        in.getInt(),
        in.getLong(),
        in.getLong(),
        new Origin(in.getLong(), in.getLong(), in.getLong(), in.getInt()),
        Ending.values()[in.get()]);
  }

  @SuppressWarnings("EnumOrdinal")
  String name() {
    ByteBuffer out = ByteBuffer.allocate(BYTES);
    out.putLong(digest).putInt(head).putInt(opening).putLong(latest).putLong(parent);
    out.putLong(origin.input()).putLong(origin.place()).putLong(origin.start());
    out.putInt(origin.reading()).put((byte) ending.ordinal());
    return PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(out.array());
  }

  boolean isAt(Origin other) {
    return origin.place() == other.place();
  }

  /** Tells whether this very file was being read when an ingest stopped. */
  boolean awaits(Origin other) {
    return isUnfinished() && isAt(other);
  }

  boolean isUnfinished() {
    return ending == Ending.UNFINISHED;
  }
}
