package dev.varve.formats.read.detect;

import dev.varve.formats.read.numbered.MetisHeader;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.unpack.Part;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells METIS, which has no mark of its own, from an edge list. */
final class MetisSniffer {
  private static final int WIDTHS_OF_NO_TABLE = 3;

  private MetisSniffer() {}

  static boolean recognises(Lines head, Part part) throws IOException {
    boolean named = part.hasExtension(".graph") || part.hasExtension(".metis");
    try {
      Set<Integer> widths = widths(head.again());
      if (widths.isEmpty() || (!named && widths.size() == 1)) {
        return false;
      }
      return judge(head.again(), named, widths.size(), false)
          || judge(head, named, widths.size(), true);
    } catch (Fault tooManyFields) {
      return named;
    }
  }

  /** Returns the numbers of fields that the rows have, or nothing if some row is not numbers. */
  private static Set<Integer> widths(Lines lines) throws IOException {
    Fields fields = new Fields(Fields.BLANKS);
    Set<Integer> widths = new HashSet<>();
    while (lines.next()) {
      if (lines.firstByte() != '%' && lines.firstByte() != -1) {
        fields.splitPlain(lines);
        if (fields.natural(0) < 0) {
          return Set.of();
        }
        widths.add(fields.count());
      }
    }
    return widths;
  }

  private static boolean judge(Lines lines, boolean named, int widths, boolean multigraph)
      throws IOException {
    Fields fields = new Fields(Fields.BLANKS);
    MetisHeader header = null;
    List<Set<Long>> lists = new ArrayList<>();
    long entries = 0;
    while (lines.next()) {
      fields.splitPlain(lines);
      if (lines.firstByte() == '%' || (header == null && fields.count() == 0)) {
        continue;
      }
      if (header == null) {
        header = MetisHeader.of(fields);
        if (header == null) {
          return false;
        }
        header = multigraph && header.mayRepeat() ? header.asMultigraph() : header;
        continue;
      }
      Set<Long> neighbors = new HashSet<>();
      for (long i = header.vertexFields(); i < fields.count(); i += header.weighted() ? 2 : 1) {
        neighbors.add(fields.natural((int) i));
        entries++;
      }
      lists.add(neighbors);
    }
    if (header == null) {
      return false;
    }
    boolean symmetric = entries > 0 && isSymmetric(lists, header.vertices());
    if (named) {
      return symmetric || widths > 1 || header.edges() == 0;
    }
    return symmetric
        && (widths >= WIDTHS_OF_NO_TABLE || (lines.isComplete() && entries == 2 * header.edges()));
  }

  private static boolean isSymmetric(List<Set<Long>> lists, long vertices) {
    for (int vertex = 1; vertex <= lists.size(); vertex++) {
      for (long neighbor : lists.get(vertex - 1)) {
        if (vertex > vertices || neighbor < 1 || neighbor > vertices) {
          return false;
        }
        if (neighbor <= lists.size() && !lists.get((int) neighbor - 1).contains((long) vertex)) {
          return false;
        }
      }
    }
    return true;
  }
}
