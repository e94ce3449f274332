package dev.varve.formats.read.delimited;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.LineSource;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Splitter;
import dev.varve.formats.read.unpack.Part;
import dev.varve.formats.read.unpack.PartNames;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** One key a line, or the column of keys in a table whose header names it. */
public final class VertexListSource extends LineSource {
  private static final Set<String> KEY_NAMES = Set.of("id", "vertex", "node", "key", "nodeid");

  private final Comments comments;
  private Splitter splitter = new Splitter('\t');
  private int column;
  private long headerLine;
  private String details = "one key a line";
  private boolean undoesFormulas;

  /** A list that only lies beside edges which are being removed is not meant. */
  private final boolean removes;

  public VertexListSource(Lines lines, Lines head, ReadOptions options) throws IOException {
    super(lines);
    comments = new Comments(options.comments());
    removes = options.delete() && options.format() == Format.VERTICES;
    while (head.next()) {
      if (head.firstByte() != -1 && comments.judge(head) != Comments.Verdict.COMMENT) {
        if (!Boolean.FALSE.equals(options.header())) {
          findHeader(head, options);
        }
        break;
      }
    }
  }

  private void findHeader(Lines first, ReadOptions options) {
    for (char delimiter : new char[] {'\t', ',', ';', '|'}) {
      Fields names = new Splitter(delimiter).splitLine(first);
      for (int i = 0; i < names.count(); i++) {
        String name = names.text(i);
        if (isKeyName(name)) {
          splitter = new Splitter(delimiter);
          column = i;
          headerLine = first.number();
          undoesFormulas = delimiter == ',' && !options.verbatim();
          details = "keys from the column " + Printable.quote(name) + " of its header";
          return;
        }
      }
    }
  }

  private static boolean isKeyName(String name) {
    return KEY_NAMES.contains(ColumnNames.plain(name))
        || name.matches("\"?\\w*:ID(\\(\\w*\\))?\"?");
  }

  /**
   * Knows Graphalytics' lists, and the tables of nodes that Gephi and Neo4j put beside the edges.
   */
  public static boolean recognises(Lines head, Part part) throws IOException {
    if (part.hasExtension(".v")) {
      return hasOneKeyALine(head);
    }
    if (!part.named() || !PartNames.suggestsVertices(part.name()) || !head.next()) {
      return false;
    }
    List<String> names = List.of(head.text().split("[\t,;|]", -1));
    return isKeyName(names.getFirst())
        && ColumnNames.anyEnds(names) == null
        && names.stream().filter(VertexListSource::isKeyName).count() == 1;
  }

  private static boolean hasOneKeyALine(Lines head) throws IOException {
    while (head.next()) {
      if (Numbers.isDigit(head.firstByte())) {
        return new Splitter(Splitter.BLANKS).splitLine(head).natural(1) < 0
            && !head.text().contains(",");
      }
    }
    return true;
  }

  @Override
  public PartShape shape() {
    return PartShape.silent(Format.VERTICES, details);
  }

  @Override
  protected void readLine(EdgeSink sink) throws IOException {
    if (lines.number() <= headerLine || comments.judge(lines) == Comments.Verdict.COMMENT) {
      return;
    }
    Fields fields = splitter.split(lines);
    if (fields.count() > 0 && removes) {
      sink.keys().readVertex(fields, column, undoesFormulas);
      sink.vertex(true);
    } else if (fields.count() > 0 && !sink.deletes()) {
      sink.keys().readVertex(fields, column, undoesFormulas);
      sink.vertex();
    }
  }
}
