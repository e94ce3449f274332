package dev.varve.formats.read.detect;

import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Lines;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Knows NetworkX's multiline adjacency lists, which look like edges: a vertex and its degree, and
 * then a line for each neighbour and its attributes.
 */
final class MultilineLists {
  private static final Pattern VERTEX = Pattern.compile("[^ \t,;|]++[ \t,;|](\\d{1,9})");
  private static final Pattern NEIGHBOR = Pattern.compile("[^ \t,;|]++[ \t,;|]\\{.*}");

  private MultilineLists() {}

  /** Refuses lines that are all of that form. */
  static void refuse(Lines head) throws IOException {
    long firstNeighbor = 0;
    for (int due = 0; head.next(); ) {
      if (head.firstByte() == -1 || head.firstByte() == '#') {
        continue;
      }
      Matcher line = (due == 0 ? VERTEX : NEIGHBOR).matcher(head.text().strip());
      if (!line.matches()) {
        return;
      } else if (due == 0) {
        due = Integer.parseInt(line.group(1));
      } else {
        due--;
        firstNeighbor = firstNeighbor == 0 ? head.number() : firstNeighbor;
      }
    }
    if (firstNeighbor > 0) {
      throw Fault.atLine(
          firstNeighbor,
          "this is a multiline adjacency list of NetworkX, which is not read; save the graph with write_edgelist");
    }
  }
}
