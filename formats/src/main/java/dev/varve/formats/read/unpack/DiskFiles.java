package dev.varve.formats.read.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.PauseDetector;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One file, or the files under a directory in the order of their names. */
final class DiskFiles implements Container {
  private static final int LARGEST_PROPERTIES = 1 << 16;

  private final ByteCounter tally;
  private final Iterator<Path> files;

  private final boolean several;
  private final Path root;
  private Path current;
  private long opened;
  private InputStream in = InputStream.nullInputStream();

  DiskFiles(Path path, ByteCounter tally, Notes notes) {
    this.tally = tally;
    root = path;
    current = path;
    if (!Files.exists(path)) {
      throw new BadInputException(Printable.of(path.toString()) + ": no such file");
    }
    try {
      List<Path> all = Files.isDirectory(path) ? partsUnder(path, notes) : List.of(path);
      several = all.size() > 1;
      files = all.iterator();
    } catch (Fault e) {
      throw new BadInputException(Printable.of(path.toString()) + ": " + e.getMessage(), e);
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(Printable.of(path + ": cannot be listed: " + e.getMessage()), e);
    }
  }

  private static List<Path> partsUnder(Path directory, Notes notes) throws IOException {
    try (Stream<Path> tree = Files.walk(directory, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> parts =
          tree.filter(Files::isRegularFile)
              .filter(file -> PartNames.holdsRows(directory.relativize(file).toString(), notes))
              .sorted((a, b) -> PartNames.compare(a.toString(), b.toString()))
              .toList();
      if (parts.isEmpty()) {
        throw new BadInputException(
            Printable.of(directory.toString()) + ": the directory has no files to read");
      }
      return parts;
    }
  }

  @Override
  public @Nullable String advance() throws IOException {
    in.close();
    tally.reach(opened);
    if (!files.hasNext()) {
      return null;
    }
    current = files.next();
    return current.toString();
  }

  @Override
  public Part open() throws IOException {
    String name = current.toString();
    if (!Files.isReadable(current)) {
      throw new AccessDeniedException(name);
    }
    if (!Files.isRegularFile(current)) {
      // Only this kind of stream can tell how much a pipe holds.
      in = new FileInputStream(name);
      return new Part(name, true, tally.borrow(in), -1, new PauseDetector(in));
    }
    in = Files.newInputStream(current);
    Part part = new Part(name, true, tally.borrow(in), Files.size(current), PauseDetector.STEADY);
    part.isFile(current);
    opened += part.size();
    part.partitionedBy(PathColumns.of(root.relativize(current).toString()));
    if (several) {
      part.joinSet();
    }
    if (name.endsWith(".e") && saysUndirected(Path.of(name.replaceFirst("e$", "properties")))) {
      part.declareUndirected();
    }
    return part;
  }

  /** Graphalytics states the direction in a file beside the edges. */
  private static boolean saysUndirected(Path properties) throws IOException {
    return Files.isRegularFile(properties)
        && Files.size(properties) < LARGEST_PROPERTIES
        && Pattern.compile("(?m)^graph\\.\\S+\\.directed\\s*=\\s*false")
            .matcher(Files.readString(properties, ISO_8859_1))
            .find();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
