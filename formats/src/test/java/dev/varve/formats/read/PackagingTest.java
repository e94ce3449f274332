package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compression, archives and directories. */
class PackagingTest {
  @TempDir Path directory;

  private static byte[] compress(String kind, byte[]... streams) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (byte[] stream : streams) {
      try (OutputStream out =
          new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
        out.write(stream);
      }
    }
    return bytes.toByteArray();
  }

  static byte[] zip(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        zip.putNextEntry(new ZipEntry(namesAndTexts[i]));
        zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private List<String> read(String name, byte[] bytes) {
    return read(Rows.write(directory.resolve(name), bytes));
  }

  private static List<String> read(Path path) {
    return Rows.of(EdgeReader.open(path, new ReadOptions()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "zstd", "bzip2", "xz"})
  void everyStreamOfACompressedFileIsReadWhateverItsName(String kind) throws IOException {
    byte[] packed = compress(kind, "1 2\n".getBytes(UTF_8), "3 4\n".getBytes(UTF_8));
    assertThat(read("a.csv", packed)).containsExactly("1>2", "3>4");
    assertThat(Rows.of(EdgeReader.of(packed, "in", new ReadOptions()))).hasSize(2);
    assertThatThrownBy(() -> EdgeReader.of(packed, "in", new ReadOptions().isMessage(true)))
        .hasMessageContaining("not taken here");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "zstd", "bzip2", "xz", "zip"})
  void aCompressedFileThatIsCutShortIsRefused(String kind) throws IOException {
    String text = IntStream.range(0, 5000).mapToObj(i -> i + " 1\n").collect(Collectors.joining());
    byte[] packed = kind.equals("zip") ? zip("a", text) : compress(kind, text.getBytes(UTF_8));
    for (int length : new int[] {12, packed.length / 2, packed.length - 2}) {
      assertThatThrownBy(() -> read("a.z", Arrays.copyOf(packed, length)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("a.z", "cut short");
    }
  }

  @Test
  void aPlainFileWithTheNameOfACompressedOneIsRead() {
    assertThat(read("a.txt.gz", "1 2\n".getBytes(UTF_8))).containsExactly("1>2");
  }

  @Test
  void aZipGivesItsDataAndNotItsReadme() throws IOException {
    byte[] zip =
        zip("readme.html", "<html>", "__MACOSX/._a", "x", "a.edges", "1 2", "b.edges", "3 4");
    assertThat(read("a.zip", zip)).containsExactly("1>2", "3>4");
  }

  @Test
  void anotherOfficeDocumentIsRefused() {
    assertThatThrownBy(() -> read("a.docx", zip("[Content_Types].xml", "<?xml")))
        .hasMessageContaining("save it as xlsx or CSV");
  }

  @Test
  void aStoredEntryWhoseSizeFollowsItIsRead() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      ZipEntry entry = new ZipEntry("a");
      CRC32 sum = new CRC32();
      sum.update("1 2\n".getBytes(UTF_8));
      entry.setMethod(ZipEntry.STORED);
      entry.setSize(4);
      entry.setCrc(sum.getValue());
      zip.putNextEntry(entry);
      zip.write("1 2\n".getBytes(UTF_8));
    }
    // What a streaming writer leaves in the entry's own header: a flag, and no checksum or sizes.
    byte[] streamed = bytes.toByteArray();
    streamed[6] |= 8;
    Arrays.fill(streamed, 14, 26, (byte) 0);
    assertThat(read("a.zip", streamed)).containsExactly("1>2");
  }

  @Test
  void aKonectDownloadIsReadAsItIs() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (String name : List.of("g/meta.g", "g/README.g", "g/out.g", "g/ent.g.name")) {
        byte[] text = (name.contains("out") ? "% sym unweighted\n1 2\n" : "a b\n").getBytes(UTF_8);
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(text.length);
        tar.putArchiveEntry(entry);
        tar.write(text);
        tar.closeArchiveEntry();
      }
    }
    assertThat(read("g.tar.bz2", compress("bzip2", bytes.toByteArray()))).containsExactly("1>2");
  }

  @Test
  void partsAreReadInOrderAndShareTheFirstHeader() throws IOException {
    Rows.write(directory.resolve("part-0"), "");
    Rows.write(directory.resolve("part-1"), "target,source,time\n1,2,9\n");
    Rows.write(directory.resolve("part-2.gz"), compress("gz", "3,4,9\n".getBytes(UTF_8)));
    Rows.write(directory.resolve("part-10"), "source,target\n5,6\n");
    Rows.write(directory.resolve("_SUCCESS"), "done");
    Rows.write(directory.resolve(".part-1.crc"), "x");
    assertThat(read(directory)).containsExactly("2>1", "4>3", "5>6");
  }

  @Test
  void aBadRowIsPlacedInItsPart() {
    Rows.write(directory.resolve("a"), "1 2\n");
    Rows.write(directory.resolve("b"), "3 4\n5\n");
    assertThatThrownBy(() -> read(directory))
        .hasMessageStartingWith(directory.resolve("b") + ", line 2");
  }

  @Test
  void aGraphalyticsDirectoryHasItsDirectionAndVertices() {
    Rows.write(directory.resolve("g.v"), "1\n2\n3\n");
    Rows.write(directory.resolve("g.e"), "1 2 0.5\n");
    Rows.write(directory.resolve("g-BFS"), "1 0\n");
    Rows.write(directory.resolve("g.properties"), "graph.g.directed = false\n");
    EdgeReader reader = EdgeReader.open(directory, new ReadOptions());
    assertThat(reader.directed()).isFalse();
    assertThat(Rows.of(reader)).containsExactly("1>2:0.5", "(1)", "(2)", "(3)");
  }

  @Test
  void whatIsMissingOrEmptyIsNamed() {
    assertThatThrownBy(() -> read(directory.resolve("a"))).hasMessageEndingWith("a: no such file");
    assertThatThrownBy(() -> read(directory)).hasMessageContaining("no files");
  }

  @Test
  void aTableOfNodesBesideTheEdgesIsNeverReadAsEdges(@TempDir Path set) {
    Rows.write(set.resolve("rel.csv"), "a,b\n");
    Rows.write(set.resolve("nodes.csv"), "name,team\na,red\n");
    Rows.write(set.resolve("vertices.txt"), "a\nlone\n");
    EdgeReader reader = EdgeReader.open(set, new ReadOptions());
    assertThat(Rows.of(reader)).containsExactly("a>b", "(a)", "(lone)");
    assertThat(reader.summary())
        .anyMatch(line -> line.contains("nodes.csv: vertex list, left out"));
  }

  @Test
  void gzipEndsOnlyAfterAWholeMember() throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(member)) {
      out.write("1 2\n".getBytes(UTF_8));
    }
    byte[] one = member.toByteArray();
    byte[] two = ByteBuffer.allocate(2 * one.length).put(one).put(one).array();

    for (int piece : new int[] {1, 7, 1 << 16}) {
      assertThat(readInPieces(two, piece)).hasSize(2);
      assertThatThrownBy(() -> readInPieces(Arrays.copyOf(two, 100_000), piece))
          .hasMessageContaining("damaged");
      for (int length = one.length + 1; length < two.length; length++) {
        byte[] cut = Arrays.copyOf(two, length);
        assertThatThrownBy(() -> readInPieces(cut, piece)).hasMessageContaining("cut short");
      }
    }
  }

  private static List<String> readInPieces(byte[] bytes, int piece) {
    ByteArrayInputStream in =
        new ByteArrayInputStream(bytes) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(into, offset, Math.min(length, piece));
          }
        };
    return Rows.of(EdgeReader.of(in, "in", new ReadOptions()));
  }

  @Test
  void aTableCalledCitationHasEdges() throws IOException {
    byte[] archive = zip("CITATION.cff", "title: x", "CITATION", "Ada 2024", "citation.csv", "1,2");
    assertThat(Rows.of(EdgeReader.of(archive, "in", new ReadOptions()))).containsExactly("1>2");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta Lake",
    ".hoodie/x, Hudi",
    "metadata/v1.metadata.json, Iceberg"
  })
  void aTableWithALogOfItsFilesIsRefusedByName(String log, String name, @TempDir Path table) {
    Rows.write(table.resolve("part-0.csv"), "1,2\n");
    Rows.write(table.resolve(log), "{}");
    assertThatThrownBy(() -> EdgeReader.open(table, new ReadOptions()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(name);
  }
}
