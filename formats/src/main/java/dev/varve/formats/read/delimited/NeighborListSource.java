package dev.varve.formats.read.delimited;

import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.LineSource;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.text.Comments;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Splitter;
import java.io.IOException;

/**
 * A vertex and its neighbours on each line, each of which counts as a row. In SIF a kind of edge
 * stands between them, which is not stored.
 */
public final class NeighborListSource extends LineSource {
  private final Comments comments;
  private final Splitter splitter;
  private final PartShape shape;
  private final int firstTarget;
  private Fields fields = new Fields();
  private Fields source = fields;
  private int next = Integer.MAX_VALUE;

  public NeighborListSource(Lines lines, Lines head, Format format, ReadOptions options)
      throws IOException {
    super(lines);
    ColumnRoles.keepsFixedWeight(options, format);
    comments = new Comments(options.comments());
    Character stated = options.delimiter();
    char delimiter = stated != null ? stated : delimiter(head, format);
    splitter = new Splitter(delimiter);
    firstTarget = format == Format.SIF ? 2 : 1;
    shape = new PartShape(format, "separated by " + Delimiters.name(delimiter), false, false, 1);
  }

  /** In SIF a tab anywhere makes spaces part of the keys. */
  private char delimiter(Lines head, Format format) throws IOException {
    String marks = "";
    while (head.next()) {
      String line = comments.judge(head) == Comments.Verdict.ROW ? head.text().strip() : "";
      marks +=
          (line.contains("\t") && (format == Format.SIF || !line.matches("[\\d\\s:]*")) ? "\t" : "")
              + (line.contains(",") && format != Format.SIF ? "," : "");
    }
    return marks.contains("\t") ? '\t' : marks.isEmpty() ? Splitter.BLANKS : ',';
  }

  @Override
  public PartShape shape() {
    return shape;
  }

  @Override
  protected void readLine(EdgeSink sink) throws IOException {
    next = Integer.MAX_VALUE;
    if (comments.judge(lines) != Comments.Verdict.ROW) {
      return;
    }
    fields = splitter.split(lines);
    for (int i = 1; i < fields.count(); i++) {
      if (fields.mark(i) == Fields.BARE && fields.text(i).startsWith("#")) {
        fields.keep(i);
      }
    }
    if (firstTarget == 2 && fields.count() == 2) {
      throw Fault.ofRow("the target is missing");
    } else if (fields.text(1).startsWith("{")) {
      throw Fault.ofFile(Attributes.MULTILINE);
    }
    if (fields.count() > 0) {
      source =
          firstTarget == 1 && fields.mark(0) == Fields.BARE && fields.text(0).matches(".+:")
              ? Fields.of(fields.text(0).replaceFirst(":$", ""))
              : fields;
      sink.keys().read(EdgeSink.SOURCE, source, 0, false);
      next = firstTarget + (fields.is(1, ':') ? 1 : 0);
      if (next >= fields.count() && !sink.deletes()) {
        sink.vertex();
      }
    }
  }

  @Override
  protected void readAhead(EdgeSink sink) {
    while (next < fields.count() && sink.room() > 0) {
      int target = next++;
      if (fields.from(target) < fields.to(target)) {
        sink.keys().read(EdgeSink.SOURCE, source, 0, false);
        sink.keys().read(EdgeSink.TARGET, fields, target, false);
        sink.edge();
      }
    }
  }
}
