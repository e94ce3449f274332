package dev.varve.formats.read.unpack;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.PauseDetector;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The sheets of an xlsx file that hold the graph, each as a table of text. */
final class Workbook implements Container {
  /** Sheets pack about twenty times. One that packs far more was made to exhaust its reader. */
  private static final int MOST_EXPANSION = 200;

  private static final long ALWAYS_ALLOWED_BYTES = 16 << 20;

  /** All but the sheets is held in memory. */
  private static final long MOST_HELD_BYTES = 256 << 20;

  private static final Set<String> EDGE_SHEETS =
      Set.of("edges", "edge", "edgelist", "links", "relationships", "connections", "ties");

  private final String name;
  private final Spool spool;
  private final ReadableWorkbook book;
  private final Iterator<Sheet> sheets;
  private @Nullable Sheet current;

  private Workbook(String name, Spool spool, ReadableWorkbook book, List<Sheet> sheets) {
    this.name = name;
    this.spool = spool;
    this.book = book;
    this.sheets = sheets.iterator();
  }

  static Container open(String name, Spool spool, ZipFile zip, ReadOptions options, Notes notes)
      throws IOException {

    // The library maps no stream, but its copy stays readable after its name is gone.
    Path copy = TemporaryFiles.create();
    try {
      repack(zip, spool.channel().size(), copy);
      ReadableWorkbook book =
          new ReadableWorkbook(
              copy.toFile(), new ReadingOptions(zip.getEntry("xl/styles.xml") != null, true));
      try {
        return new Workbook(name, spool, book, choose(book.getSheets().toList(), options, notes));
      } catch (IOException | RuntimeException e) {
        book.close();
        throw e;
      }
    } catch (RuntimeException e) {
      throw SheetText.asFault(e);
    } finally {
      Files.delete(copy);
    }
  }

  /**
   * Copies a workbook for the library. It counts the bytes, since the sizes that an archive
   * declares need not be true.
   */
  private static void repack(ZipFile zip, long packed, Path copy) throws IOException {
    long all = 0;
    long held = 0;
    byte[] buffer = new byte[1 << 16];
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        IsoDates dates = new IsoDates();
        try (InputStream in = ZipArchive.checked(zip, entry)) {
          for (int count; (count = in.read(buffer)) >= 0; ) {
            all += count;
            held += entry.getName().matches("xl/\\w+\\.xml") ? count : 0;
            if (all > ALWAYS_ALLOWED_BYTES + MOST_EXPANSION * packed || held > MOST_HELD_BYTES) {
              throw Fault.ofFile(
                  "the workbook unpacks to more than %s times its size, or has more than %s MiB of strings; save it as CSV"
                      .formatted(MOST_EXPANSION, MOST_HELD_BYTES >> 20));
            }
            dates.retype(buffer, count);
            out.write(buffer, 0, count);
          }
        }
      }
    }
  }

  /**
   * The library refuses a cell of the type d, which has a date as text. That of an error it gives
   * as it is.
   */
  private static final class IsoDates {
    private static final long TYPE_D = ByteBuffer.wrap("\0\0\0 t=\"d".getBytes(UTF_8)).getLong();

    private boolean inTag;
    private long lastFive;

    void retype(byte[] xml, int count) {
      for (int at = 0; at < count; at++) {
        inTag = xml[at] == '<' || (inTag && xml[at] != '>');
        lastFive = (lastFive << Byte.SIZE | (xml[at] & 0xff)) & 0xff_ffff_ffffL;
        xml[at] = inTag && lastFive == TYPE_D ? (byte) 'e' : xml[at];
      }
    }
  }

  private static List<Sheet> choose(List<Sheet> all, ReadOptions options, Notes notes)
      throws IOException {
    String wanted = options.sheet();
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : all) {
      if (wanted != null
          ? sheet.getName().equalsIgnoreCase(wanted)
          : sheet.getVisibility() != SheetVisibility.HIDDEN
              && sheet.getVisibility() != SheetVisibility.VERY_HIDDEN
              && hasCells(sheet)) {
        filled.add(sheet);
      }
    }
    List<Sheet> edges =
        filled.stream()
            .filter(sheet -> EDGE_SHEETS.contains(ColumnNames.plain(sheet.getName())))
            .toList();
    List<Sheet> vertices =
        filled.stream().filter(sheet -> PartNames.namesVertices(sheet.getName())).toList();
    edges =
        edges.isEmpty()
            ? filled.stream().filter(sheet -> !vertices.contains(sheet)).toList()
            : edges;
    if (filled.size() == 1) {
      return filled;
    } else if (edges.size() > 1 || (wanted != null && filled.isEmpty())) {
      throw Fault.ofFile(
          "the workbook has the sheets "
              + Printable.list(all.stream().map(Sheet::getName).toList())
              + "; name the one with the edges with --sheet");
    }
    List<Sheet> chosen = Stream.concat(edges.stream(), vertices.stream()).toList();
    filled.stream()
        .filter(sheet -> !chosen.contains(sheet))
        .forEach(
            sheet ->
                notes.once(
                    "left out the sheet "
                        + Printable.quote(sheet.getName())
                        + "; --sheet reads it"));
    return chosen;
  }

  private static boolean hasCells(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.anyMatch(row -> row.getFirstNonEmptyCell().isPresent());
    }
  }

  @Override
  public @Nullable String advance() {
    current = sheets.hasNext() ? sheets.next() : null;
    return current == null ? null : name + "/" + current.getName();
  }

  @Override
  public Part open() throws IOException {
    Sheet sheet = Objects.requireNonNull(current);
    Part part =
        new Part(
            name + "/" + sheet.getName(),
            true,
            new SheetText(sheet.openStream().iterator()),
            -1,
            PauseDetector.STEADY);
    part.joinSet();
    part.isSheet();
    return part;
  }

  @Override
  public void close() throws IOException {
    try (spool) {
      book.close();
    }
  }
}
