package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** The files of a zip or tar archive, in the order in which they were packed. */
abstract class Archive implements Container {
  private static final int TAR_MARK_OFFSET = 257;

  private final Part whole;
  private final Notes notes;
  private String current = "";

  private Archive(Part whole, Notes notes) {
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

  static Archive open(Part part, Notes notes) throws IOException {
    return isZip(part) ? new Zip(part, notes) : new Tar(part, notes);
  }

  /** Moves to the next regular file and returns its name, or null. */
  abstract @Nullable String nextFile() throws IOException;

  abstract InputStream content();

  @Override
  public @Nullable String advance() throws IOException {
    for (String name = nextFile(); name != null; name = nextFile()) {
      if (name.equals("[Content_Types].xml") || name.equals("mimetype") || name.startsWith("xl/")) {
        throw Fault.ofFile("it is a spreadsheet or a document; save it as CSV");
      }
      if (PartNames.holdsRows(name, notes)) {
        current = whole.name() + "/" + name;
        return current;
      }
    }
    if (current.isEmpty()) {
      throw Fault.ofFile("the archive has no files to read");
    }
    // The checksum of a compressed archive comes after its last file.
    whole.in().transferTo(OutputStream.nullOutputStream());
    return null;
  }

  @Override
  public Part open() throws IOException {
    Part part = new Part(current, true, new Tally().borrow(content()), -1, PauseDetector.STEADY);
    part.joinSet();
    return part;
  }

  @Override
  public void close() throws IOException {
    content().close();
  }

  private static final class Zip extends Archive {
    private final ZipInputStream zip;

    Zip(Part part, Notes notes) throws IOException {
      super(part, notes);
      Path file = part.file();
      if (file != null) {
        // Only the directory at the end shows that no file is missing.
        new ZipFile(file.toFile(), ISO_8859_1).close();
      }
      zip = new ZipInputStream(new BufferedInputStream(part.in(), 1 << 16), ISO_8859_1);
    }

    @Override
    @Nullable String nextFile() throws IOException {
      try {
        ZipEntry entry = zip.getNextEntry();
        while (entry != null && entry.isDirectory()) {
          entry = zip.getNextEntry();
        }
        return entry == null ? null : entry.getName();
      } catch (IllegalArgumentException e) {
        throw new IOException("a name in the archive is malformed", e);
      }
    }

    @Override
    InputStream content() {
      return zip;
    }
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
