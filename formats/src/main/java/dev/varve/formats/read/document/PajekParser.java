package dev.varve.formats.read.document;

import dev.varve.core.Limits;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.rows.DeclaredSize;
import dev.varve.formats.read.table.MatrixParser;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.Locale;
import java.util.Map;

/**
 * Pajek: vertices that are numbered from 1, and then sections of arcs, of edges, of lists of
 * either, or a matrix.
 */
public final class PajekParser implements GraphParser {
  private enum Section {
    VERTICES,
    PAIRS,
    LISTS,
    MATRIX,
    OTHER
  }

  private final Lines lines;
  private final Fields fields = new Fields(Fields.BLANKS);
  private final BitSet listed = new BitSet();
  private Section section = Section.OTHER;
  private boolean directed;
  private boolean inPartition;
  private long vertices = -1;

  /** The vertices of the first mode, which are the rows of a matrix; or 0. */
  private long firstMode;

  private long row;
  private int next = Integer.MAX_VALUE;
  private int unlisted = 1;
  private boolean ended;

  public PajekParser(InputStream in) {
    lines = new Lines(in, -1, PauseDetector.STEADY);
  }

  @Override
  public boolean next(Listener listener) throws IOException {
    if (next < fields.count()) {
      nextInRow(listener, next++);
    } else if (ended || !lines.next()) {
      ended = true;
      return nextUnlisted(listener);
    } else if (lines.firstByte() != -1 && lines.firstByte() != '%') {
      next = Integer.MAX_VALUE;
      fields.splitLine(lines);
      if (lines.firstByte() == '*') {
        begin(fields.text(0).toLowerCase(Locale.ROOT));
      } else {
        readRow(listener);
      }
    }
    return true;
  }

  @Override
  public long line() {
    return lines.number();
  }

  @Override
  public Format format() {
    return Format.PAJEK;
  }

  private void begin(String name) {
    directed = !name.startsWith("*edge") && (firstMode == 0 || !name.equals("*matrix"));
    row = 0;
    section =
        switch (name) {
          case "*arcs", "*edges" -> Section.PAIRS;
          case "*arcslist", "*edgeslist" -> Section.LISTS;
          case "*matrix" -> Section.MATRIX;
          case "*vertices" -> inPartition ? Section.OTHER : declare();
          default -> Section.OTHER;
        };
    inPartition = section == Section.OTHER && !name.equals("*network");
  }

  private Section declare() {
    if (vertices >= 0) {
      throw Fault.ofFile("the file has a second network; give each a file of its own");
    }
    vertices = fields.natural(1);
    firstMode = Math.max(0, fields.natural(2));
    if (vertices < 0 || vertices > Limits.MAX_VERTICES - 1) {
      throw Fault.ofFile("the number of vertices should follow *Vertices");
    }
    return Section.VERTICES;
  }

  private void readRow(Listener listener) {
    switch (section) {
      case VERTICES -> {
        long number = fields.natural(0);
        if (number < 0 || number > vertices) {
          throw Fault.ofFile(
              "the vertex "
                  + Printable.quote(fields.text(0))
                  + " is not a number up to the declared "
                  + vertices);
        }
        // Some writers count from 0, and then have no vertex with the last number.
        listed.set((int) (number == 0 ? vertices : number));
        listener.vertex(Long.toString(number), fields.count() > 1 ? fields.text(1) : null);
      }
      case PAIRS -> {
        if (fields.count() < 2) {
          throw Fault.ofFile("the target is missing");
        }
        listener.edge(
            fields.text(0),
            fields.text(1),
            directed,
            Weights.isNumber(fields.text(2)) ? Map.of("weight", fields.text(2)) : Map.of());
      }
      case LISTS -> next = 1;
      case MATRIX -> {
        next = 0;
        row++;
      }
      case OTHER -> {}
    }
  }

  private void nextInRow(Listener listener, int field) {
    if (section == Section.LISTS) {
      listener.edge(fields.text(0), fields.text(field), directed, Map.of());
    } else if (firstMode + field >= vertices) {
      throw Fault.ofFile("the row has more values than the matrix has columns");
    } else if (Numbers.decimal(fields.text(field)) != 0) {
      listener.edge(
          Long.toString(row),
          Long.toString(firstMode + field + 1),
          directed,
          MatrixParser.asWeight(fields.text(field)));
    }
  }

  /** A line of a few bytes may declare only so many vertices. */
  private boolean nextUnlisted(Listener listener) {
    if (vertices < 0) {
      throw Fault.ofFile("the file has no line *Vertices");
    }
    unlisted = listed.nextClearBit(unlisted);
    if (unlisted > vertices || vertices - listed.length() > DeclaredSize.MOST_ISOLATED) {
      return false;
    }
    listener.vertex(Integer.toString(unlisted++), null);
    return true;
  }
}
