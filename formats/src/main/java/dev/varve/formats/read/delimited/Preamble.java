package dev.varve.formats.read.delimited;

import dev.varve.formats.read.rows.DeclaredSize;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the comments above an edge list declare, in the manner of KONECT, SNAP, Zeek and Excel. */
final class Preamble {
  private static final List<String> KONECT_KINDS = List.of("sym", "asym", "bip");

  private String kind = "";
  private String weights = "";
  private List<String> zeekFields = List.of();
  private String lastComment = "";
  private boolean lastIsBare;
  private boolean undirected;
  private long line;
  private long edges = -1;
  private long edgesLine;
  private @Nullable Character delimiter;
  private long delimiterLine;

  Preamble(Lines head) throws IOException {
    while (head.next()) {
      int first = head.firstByte();
      if (first == '%' || first == '#') {
        lastComment = head.text().strip().substring(1).strip();
        lastIsBare = new Comments(null).judge(head) == Comments.Verdict.EITHER;
        String comment = lastComment.toLowerCase(Locale.ROOT);
        String[] words = comment.substring(0, Math.min(comment.length(), 200)).split("\\s+", -1);
        if (first == '%') {
          readKonect(words, head.number());
        } else if (lastComment.startsWith("fields\t")) {
          zeekFields = List.of(lastComment.substring("fields\t".length()).split("\t", -1));
        } else {
          readSnap(words, head.number());
        }
      } else if (first == 's' && head.text().startsWith("sep=") && head.end() - head.start() == 5) {
        char stated = head.text().charAt(4);
        delimiter = ",;|\t :".indexOf(stated) >= 0 ? Character.valueOf(stated) : null;
        delimiterLine = delimiter == null ? 0 : head.number();
      } else if (first != -1) {
        break;
      }
    }
  }

  private void readKonect(String[] words, long number) {
    if (kind.isEmpty() && words.length <= 2 && KONECT_KINDS.contains(words[0])) {
      kind = words[0];
      weights = words[words.length - 1];
      undirected = !kind.equals("asym");
      line = number;
    } else if (isKonect() && number == line + 1 && words.length <= 3) {
      edges = Numbers.natural(words[0]);
      edgesLine = number;
    }
  }

  private void readSnap(String[] words, long number) {
    if (words.length > 1 && words[0].equals("undirected") && words[1].startsWith("graph")) {
      undirected = true;
      line = number;
    } else if (words.length == 4 && words[0].equals("nodes:") && words[2].equals("edges:")) {
      edges = Numbers.natural(words[3]);
      edgesLine = number;
    }
  }

  /** Returns the last comment above the rows, without its mark. */
  String lastComment() {
    return lastComment;
  }

  /** Tells whether that comment follows its mark at once, so that it might be a row. */
  boolean lastIsBare() {
    return lastIsBare;
  }

  boolean isKonect() {
    return !kind.isEmpty();
  }

  boolean isZeek() {
    return !zeekFields.isEmpty();
  }

  /** Returns the names that Zeek or KONECT gives the columns of rows so wide, or none. */
  List<String> names(int width) {
    String third =
        weights.equals("dynamic") ? "op" : weights.equals("unweighted") ? "multiplicity" : "weight";
    return isKonect()
        ? List.of("source", "target", third, "time").subList(0, Math.clamp(width, 2, 4))
        : zeekFields;
  }

  /** Returns a part's shape with what is declared here. */
  PartShape declare(PartShape shape) {
    PartShape directed = undirected ? shape.undirectedBy(line) : shape;
    return kind.equals("bip") ? directed.bipartite() : directed;
  }

  /** Holds the table to the number of edges that is declared. */
  void check(long rows, Notes notes) {
    if (rows < edges && isKonect()) {
      throw DeclaredSize.cutShort(rows, edges, "edges", edgesLine);
    } else if (rows < edges) {
      // SNAP's count is only a comment, which stays in samples and in the first of several parts.
      notes.once(
          "warning: line %s speaks of %s edges, but there are %s rows; the file may be cut short"
              .formatted(edgesLine, edges, rows));
    }
  }

  @Nullable Character delimiter() {
    return delimiter;
  }

  /** Returns the line that names the delimiter, or 0. */
  long delimiterLine() {
    return delimiterLine;
  }
}
