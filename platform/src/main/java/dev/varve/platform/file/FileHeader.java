package dev.varve.platform.file;

import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.platform.DiskFile;
import dev.varve.platform.memory.Memory;
import java.lang.foreign.Arena;

/**
 * The first page of every file of a store.
 *
 * <pre>
 *  0 "VARVE\r\n\0"   8 checksum of bytes 12 to 4095   12 format   16 kind   24 id   32 length
 * </pre>
 *
 * The first sixteen bytes stay as they are in every format, so that damage can always be told from
 * a newer format.
 *
 * @param id ties the file to the name that the manifest gives it
 * @param length the bytes of content that follow the header
 */
public record FileHeader(Kind kind, long id, long length) {
  public static final int BYTES = Memory.PAGE;

  /** The format that this release writes. It reads the earlier ones too. */
  public static final int FORMAT = 3;

  private static final long MAGIC = 0x000a_0d45_5652_4156L;
  private static final int CHECKSUM_AT = 8;
  private static final int FORMAT_AT = 12;
  private static final int KIND_AT = 16;
  private static final int ID_AT = 24;
  private static final int LENGTH_AT = 32;

  /** What a file holds. */
  public enum Kind {
    MANIFEST(1),
    LOG(2),
    ARENA(3),
    KEYS(4),
    KEY_INDEX(5),
    RUN_INDEX(6),
    CHUNKS(7),
    PARTITIONS(8);

    private final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  public void write(DiskFile file) {
    try (Arena arena = Arena.ofConfined()) {
      long page = arena.allocate(BYTES).address();
      Memory.putLong(page, MAGIC);
      Memory.putInt(page + FORMAT_AT, FORMAT);
      Memory.putInt(page + KIND_AT, kind.code);
      Memory.putLong(page + ID_AT, id);
      Memory.putLong(page + LENGTH_AT, length);
      Memory.putInt(page + CHECKSUM_AT, checksum(page));
      file.write(0, page, BYTES);
    }
  }

  /** Reads the header of a file that should be of {@code kind} and have {@code id}. */
  public static FileHeader read(DiskFile file, Kind kind, long id) {
    try (Arena arena = Arena.ofConfined()) {
      long page = arena.allocate(BYTES).address();
      file.read(0, page, BYTES);
      if (Memory.getLong(page) != MAGIC || Memory.getInt(page + CHECKSUM_AT) != checksum(page)) {
        throw new DamageException(file.path(), 0, "the header fails its checksum");
      }
      int format = Memory.getInt(page + FORMAT_AT);
      if (format < 1 || format > FORMAT) {
        throw new BadInputException(
            file.path()
                + " has format "
                + format
                + ", but this release of Varve reads formats up to "
                + FORMAT
                + "; use a newer release");
      }
      if (Memory.getInt(page + KIND_AT) != kind.code || Memory.getLong(page + ID_AT) != id) {
        throw new DamageException(file.path(), 0, "it holds the content of another file");
      }
      return new FileHeader(kind, id, Memory.getLong(page + LENGTH_AT));
    }
  }

  /** Fails unless {@code file} has at least {@code bytes}. */
  public static void requireSize(DiskFile file, long bytes) {
    long size = file.size();
    if (size < bytes) {
      throw new DamageException(
          file.path(), size, "the file is cut short of its " + bytes + " bytes");
    }
  }

  private static int checksum(long page) {
    return Memory.checksum(page + FORMAT_AT, BYTES - FORMAT_AT);
  }
}
