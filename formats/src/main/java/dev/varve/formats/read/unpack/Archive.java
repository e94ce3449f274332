package dev.varve.formats.read.unpack;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.PauseDetector;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** The files of a zip or tar archive, in the order in which they were packed. */
abstract class Archive implements Container {
  private static final int TAR_MARK_OFFSET = 257;

  private final Part whole;
  private final Notes notes;
  private String current = "";

  Archive(Part whole, Notes notes) {
    this.whole = whole;
    this.notes = notes;
  }

  static boolean isArchive(Part part) {
    return isZip(part)
        || part.has(TAR_MARK_OFFSET, "ustar\0")
        || part.has(TAR_MARK_OFFSET, "ustar  \0");
  }

  private static boolean isZip(Part part) {
    return part.has(0, "PK\3\4") || part.has(0, "PK\5\6");
  }

  static Container open(Part part, ReadOptions options, Notes notes) throws IOException {
    return isZip(part) ? ZipArchive.open(part, options, notes) : new Tar(part, notes);
  }

  /** Moves to the next regular file and returns its name, or null. */
  abstract @Nullable String nextFile() throws IOException;

  abstract InputStream content();

  @Override
  public @Nullable String advance() throws IOException {
    for (String name = nextFile(); name != null; name = nextFile()) {

      if (PartNames.holdsRows(name, notes)) {
        current = name;
        return whole.name() + "/" + name;
      }
    }
    if (current.isEmpty()) {
      throw Fault.ofFile("the archive has no files to read");
    }
    // The checksum of a compressed archive comes after its last file.
    if (whole.file() == null) {
      whole.in().transferTo(OutputStream.nullOutputStream());
    }
    return null;
  }

  @Override
  public Part open() throws IOException {
    Part part =
        new Part(
            whole.name() + "/" + current,
            true,
            new ByteCounter().borrow(content()),
            -1,
            PauseDetector.STEADY);
    part.joinSet();
    part.partitionedBy(PathColumns.of(current));
    return part;
  }

  @Override
  public void close() throws IOException {
    content().close();
  }

  private static final class Tar extends Archive {
    private final TarArchiveInputStream tar;

    Tar(Part part, Notes notes) {
      super(part, notes);
      tar = new TarArchiveInputStream(part.in());
    }

    @Override
    @Nullable String nextFile() throws IOException {
      TarArchiveEntry entry = tar.getNextEntry();
      while (entry != null && (!entry.isFile() || entry.isSymbolicLink() || entry.isLink())) {
        entry = tar.getNextEntry();
      }
      return entry == null ? null : entry.getName();
    }

    @Override
    InputStream content() {
      return tar;
    }
  }
}
