package dev.varve.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.Hashes;
import dev.varve.formats.read.unpack.Part;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Where rows came from and how they were read, as hashes. This never makes a file known. It only
 * shows when unknown rows are a known file that has changed, or that is read in another way.
 *
 * @param input the file, directory or archive that was named
 * @param place the part of it
 * @param start the part's first bytes
 * @param reading the options that decide what rows mean
 */
record Origin(long input, long place, long start, int reading) {
  /** The input of all streams. */
  static final long STREAMS = 0;

  static Origin ofStream(int number) {
    return new Origin(STREAMS, number, 0, 0);
  }

  static Origin of(Path path, String canonical, Part part, ReadOptions options) {
    // A file that is read to remove its edges is not the one that added them.
    String input = (options.delete() ? "-" : "+") + canonical;
    String within = part.name().substring(Math.min(path.toString().length(), part.name().length()));
    String reading =
        Arrays.asList(
                options.columns(),
                options.weight(),
                options.findsWeight(),
                options.op(),
                options.times(),
                options.header(),
                options.decimalMark(),
                options.textKeys(),
                options.bipartite(),
                options.undirectedEdges())
            .toString();
    return new Origin(
        hash(input.getBytes(UTF_8)),
        hash((input + within).getBytes(UTF_8)),
        hash(part.head()) + (options.delete() ? 1 : 0),
        reading.hashCode());
  }

  static String canonical(Path path) {
    try {
      return path.toRealPath().toString();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize().toString();
    }
  }

  private static long hash(byte[] bytes) {
    return Hashes.text(bytes, 0, bytes.length);
  }

  boolean isStream() {
    return input == STREAMS;
  }
}
