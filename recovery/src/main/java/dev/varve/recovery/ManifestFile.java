package dev.varve.recovery;

import dev.varve.core.DamageException;
import dev.varve.log.Decoder;
import dev.varve.log.Encoder;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The file of the manifest. Nothing else can be read without it, so it holds two copies, each in
 * pages of its own; the second is for {@code repair}.
 *
 * <pre>
 * | header | checksum, length, manifest, zeros | checksum, length, manifest, zeros |
 * </pre>
 */
public final class ManifestFile {
  static final String NAME = "manifest";
  static final String NEXT = "manifest.tmp";

  private static final int LENGTH_AT = 4;
  private static final int CONTENT_AT = 8;

  private ManifestFile() {}

  /** Replaces the manifest durably. A crash leaves the old one or the new. */
  public static void write(Disk disk, Path root, Manifest manifest) {
    Encoder content = ManifestCodec.encode(manifest);
    int bytes = (int) Memory.align(CONTENT_AT + content.length(), Memory.PAGE);
    try (Block copy = Block.allocate(bytes);
        DiskFile file = disk.create(root.resolve(NEXT))) {
      Memory.putInt(copy.address() + LENGTH_AT, content.length());
      Memory.write(content.bytes(), 0, copy.address() + CONTENT_AT, content.length());
      Memory.putInt(copy.address(), checksum(copy.address(), bytes));
      new FileHeader(FileHeader.Kind.MANIFEST, 0, 2L * bytes).write(file);
      file.write(FileHeader.BYTES, copy.address(), bytes);
      file.write(FileHeader.BYTES + bytes, copy.address(), bytes);
      file.sync();
    }
    disk.rename(root.resolve(NEXT), root.resolve(NAME));
    disk.syncDirectory(root);
  }

  /** Reads the manifest; damage to any part of its file is reported. */
  public static Manifest read(Disk disk, Path root) {
    try (DiskFile file = disk.open(root.resolve(NAME), false)) {
      int bytes = Math.toIntExact(FileHeader.read(file, FileHeader.Kind.MANIFEST, 0).length() / 2);
      requireCopy(file, FileHeader.BYTES + bytes, bytes);
      return requireCopy(file, FileHeader.BYTES, bytes);
    }
  }

  /** Returns the format of a store whose manifest is whole. */
  static int format(Disk disk, Path root) {
    try (DiskFile file = disk.open(root.resolve(NAME), false);
        Block start = Block.allocate(2 * Long.BYTES)) {
      file.read(FileHeader.BYTES + CONTENT_AT, start.address(), start.size());
      return ManifestCodec.format(new Decoder(Memory.buffer(start.address(), (int) start.size())));
    }
  }

  /** Finds a whole copy in a damaged file. */
  public static Optional<Manifest> salvage(Disk disk, Path root) {
    try (DiskFile file = disk.open(root.resolve(NAME), false);
        Block start = Block.allocate(CONTENT_AT)) {
      for (long at = FileHeader.BYTES; at + Memory.PAGE <= file.size(); at += Memory.PAGE) {
        file.read(at, start.address(), CONTENT_AT);
        long bytes =
            Memory.align(
                CONTENT_AT + Integer.toUnsignedLong(Memory.getInt(start.address() + LENGTH_AT)),
                Memory.PAGE);
        Manifest manifest = at + bytes <= file.size() ? readCopy(file, at, (int) bytes) : null;
        if (manifest != null) {
          return Optional.of(manifest);
        }
      }
      return Optional.empty();
    }
  }

  private static Manifest requireCopy(DiskFile file, long offset, int bytes) {
    Manifest manifest = readCopy(file, offset, bytes);
    if (manifest == null) {
      throw new DamageException(file.path(), offset, "the manifest fails its checksum");
    }
    return manifest;
  }

  private static @Nullable Manifest readCopy(DiskFile file, long offset, int bytes) {
    try (Block copy = Block.allocate(bytes)) {
      file.read(offset, copy.address(), bytes);
      if (Memory.getInt(copy.address()) != checksum(copy.address(), bytes)) {
        return null;
      }
      return ManifestCodec.decode(
          new Decoder(Memory.buffer(copy.address() + CONTENT_AT, bytes - CONTENT_AT)));
    }
  }

  private static int checksum(long copy, int bytes) {
    return Memory.checksum(copy + LENGTH_AT, bytes - LENGTH_AT);
  }
}
