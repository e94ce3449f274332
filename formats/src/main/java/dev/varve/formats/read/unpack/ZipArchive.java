package dev.varve.formats.read.unpack;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * The files of a zip archive, in the order in which they were packed. They are found by the
 * directory at its end, since only that has the sizes which a streaming writer did not know, and
 * shows that no file is missing.
 */
final class ZipArchive extends Archive {
  private final Spool spool;
  private final ZipFile zip;
  private final Iterator<ZipArchiveEntry> entries;
  private InputStream content = InputStream.nullInputStream();

  private ZipArchive(Part whole, Spool spool, ZipFile zip, Notes notes) {
    super(whole, notes);
    this.spool = spool;
    this.zip = zip;
    entries = zip.getEntriesInPhysicalOrder().asIterator();
  }

  /** Opens an archive, or the workbook that it is. */
  static Container open(Part part, ReadOptions options, Notes notes) throws IOException {
    Spool spool = Spool.of(part);
    try {
      ZipFile zip = directory(spool);
      if (zip.getEntry("xl/workbook.xml") != null) {
        return Workbook.open(part.name(), spool, zip, options, notes);
      } else if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
        throw Fault.ofFile(
            "it is a document, or a spreadsheet that is not xlsx; save it as xlsx or CSV");
      }
      return new ZipArchive(part, spool, zip, notes);
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  private static ZipFile directory(Spool spool) throws IOException {
    try {
      return ZipFile.builder().setSeekableByteChannel(spool.channel()).get();
    } catch (IOException e) {
      throw Fault.ofFile("the archive is damaged or cut short; get a whole copy");
    }
  }

  /** Returns the content of an entry, which fails at its end if the checksum does. */
  static InputStream checked(ZipFile zip, ZipArchiveEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("a file of the archive fails its checksum");
        }
        return count;
      }
    };
  }

  @Override
  @Nullable String nextFile() throws IOException {
    content.close();
    while (entries.hasNext()) {
      ZipArchiveEntry entry = entries.next();
      if (!entry.isDirectory() && !entry.isUnixSymlink()) {
        content = checked(zip, entry);
        return entry.getName();
      }
    }
    return null;
  }

  @Override
  InputStream content() {
    return content;
  }

  @Override
  public void close() throws IOException {
    try (spool;
        zip) {
      content.close();
    }
  }
}
