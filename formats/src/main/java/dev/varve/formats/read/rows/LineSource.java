package dev.varve.formats.read.rows;

import dev.varve.formats.read.text.Lines;
import java.io.IOException;

/** A source whose rows are lines of text. */
public abstract class LineSource implements RowSource {
  protected final Lines lines;

  protected LineSource(Lines lines) {
    this.lines = lines;
  }

  @Override
  public final boolean read(EdgeSink sink) throws IOException {
    while (true) {
      readAhead(sink);
      if (sink.room() == 0 || (sink.holdsRows() && lines.paused())) {
        return true;
      }
      if (!lines.next()) {
        sink.cutLine(lines.isCut());
        return finish(sink);
      }
      long rows = sink.rows();
      readLine(sink);
      if (sink.rows() > rows && sink.wantsUnstored()) {
        sink.unstored(Hashes.text(lines.buffer(), lines.start(), lines.end()));
      }
    }
  }

  /** Takes the rows that need no call of {@link #readLine}, as far as the sink has room. */
  protected void readAhead(EdgeSink sink) {}

  /** Reads the current line, and hands at most one row to the sink. */
  protected abstract void readLine(EdgeSink sink) throws IOException;

  /** Called at the end of the text, and again for as long as it returns true. */
  protected boolean finish(EdgeSink sink) {
    return false;
  }

  @Override
  public String place() {
    return "line " + Math.max(1, lines.number());
  }
}
