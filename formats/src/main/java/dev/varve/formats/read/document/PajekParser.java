package dev.varve.formats.read.document;

import dev.varve.core.Direction;
import dev.varve.core.Limits;
import dev.varve.formats.Printable;
import dev.varve.formats.read.delimited.MatrixParser;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.rows.DeclaredSize;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Lines;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.text.Splitter;
import dev.varve.formats.read.text.Weights;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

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
    OTHER,
    UNKNOWN
  }

  /** Sections that say something of each vertex, under a line *Vertices of their own. */
  private static final Set<String> OF_VERTICES =
      Set.of("*partition", "*vector", "*permutation", "*cluster", "*hierarchy");

  private final Lines lines;
  private final Splitter splitter = new Splitter(Splitter.BLANKS);
  private final BitSet listed = new BitSet();

  /** Some writers name an end by its label. */
  private final Map<String, Long> numbers = new HashMap<>();

  private Fields fields = new Fields();
  private boolean hasZero;
  private boolean hasLast;
  private String heading = "";
  private Section section = Section.OTHER;
  private Direction direction = Direction.DIRECTED;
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
      requireWholeMatrix();
      return nextUnlisted(listener);
    } else if (lines.firstByte() != -1 && lines.firstByte() != '%') {
      next = Integer.MAX_VALUE;
      lines.requireText();
      fields = splitter.splitLine(lines);
      if (lines.firstByte() == '*') {
        requireWholeMatrix();
        heading = fields.text(0);
        // The number of a relation may follow a colon.
        begin(heading.toLowerCase(Locale.ROOT).replaceFirst(":.*", ""));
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
    direction =
        Direction.of(!name.startsWith("*edge") && (firstMode == 0 || !name.equals("*matrix")));
    row = 0;
    section =
        switch (name) {
          case "*arcs", "*edges" -> Section.PAIRS;
          case "*arcslist", "*edgeslist" -> Section.LISTS;
          case "*matrix" -> Section.MATRIX;
          case "*vertices" -> inPartition ? Section.OTHER : declare();
          case "*network" -> Section.OTHER;
          default -> OF_VERTICES.contains(name) ? Section.OTHER : Section.UNKNOWN;
        };
    inPartition = section == Section.OTHER && !name.equals("*network");
  }

  private long matrixRows() {
    return firstMode > 0 ? firstMode : vertices;
  }

  private void requireWholeMatrix() {
    if (section == Section.MATRIX && row < matrixRows()) {
      throw Fault.ofFile(
          "the matrix has %s of its %s rows; get a whole copy".formatted(row, matrixRows()));
    }
  }

  /** Returns the id of the vertex that a field names. */
  private String end(int field) {
    long natural = fields.natural(field);
    long number = natural >= 0 ? natural : numbers.getOrDefault(fields.text(field), -1L);
    if (vertices < 0) {
      throw Fault.ofFile("a line *Vertices should come before the edges");
    } else if (number < (hasZero ? 0 : 1)
        || number > (hasZero && !hasLast ? vertices - 1 : vertices)) {
      throw Fault.ofFile(
          "the end %s is none of the %s declared vertices; mend the row, or the number after *Vertices"
              .formatted(Printable.quote(fields.text(field)), vertices));
    }
    return Long.toString(number);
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
    if (section != Section.VERTICES && fields.text(0).matches("\\d+:")) {
      // This is the number of the row's relation.
      fields.dropFirst();
    }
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
        hasZero |= number == 0;
        hasLast |= number == vertices;
        if (fields.count() > 1) {
          numbers.putIfAbsent(fields.text(1), number);
        }
        listener.vertex(Long.toString(number), fields.count() > 1 ? fields.text(1) : null);
      }
      case PAIRS -> {
        if (fields.count() < 2) {
          throw Fault.ofFile("the target is missing");
        }
        listener.edge(
            end(0),
            end(1),
            direction,
            Weights.isNumber(fields.text(2)) ? Map.of("weight", fields.text(2)) : Map.of());
      }
      case LISTS -> next = 1;
      case MATRIX -> {
        next = 0;
        if (++row > matrixRows()) {
          throw Fault.ofFile("the matrix has more rows than are declared; mend the line *Vertices");
        } else if (firstMode + fields.count() < vertices) {
          throw Fault.ofFile(
              "the row has fewer values than the matrix has columns; put each row whole on one"
                  + " line");
        }
      }
      case UNKNOWN ->
          throw Fault.ofFile(
              "the section "
                  + Printable.quote(heading)
                  + " is not known; call it *Arcs or *Edges if it has edges, or else take it out");
      case OTHER -> {}
    }
  }

  private void nextInRow(Listener listener, int field) {
    if (section == Section.LISTS) {
      listener.edge(end(0), end(field), direction, Map.of());
    } else if (firstMode + field >= vertices) {
      throw Fault.ofFile("the row has more values than the matrix has columns");
    } else if (Numbers.decimal(fields.text(field)) != 0) {
      listener.edge(
          Long.toString(row),
          Long.toString(firstMode + field + 1),
          direction,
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
