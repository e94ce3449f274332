package dev.varve.server.tables;

import dev.varve.Event;
import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.formats.write.EdgeTable;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.util.List;
import java.util.stream.Stream;

/** The columns of a table of events, which ingest reads back. */
@SuppressWarnings("exports")
public record EventCells(Heading.Type keys, boolean hasKinds, boolean weighted) {
  /** Returns those for a view's events, and refuses a store that has none. */
  public static EventCells of(View view) {
    if (view.window().isEmpty()) {
      throw new BadInputException(
          "the store keeps no time, so it has no events; export lists its edges");
    }
    return new EventCells(Table.keyType(view), !view.kinds().isEmpty(), view.weighted());
  }

  /** Returns the columns, after those that number the rows. */
  public List<Heading> columns(String... numbers) {
    List<Heading> columns = new EdgeTable(true, false, true).columns(keys);
    columns.add(1, new Heading("time", Heading.Type.TEXT));
    if (hasKinds) {
      columns.add(new Heading("kind", Heading.Type.TEXT, true));
    }
    if (weighted) {
      columns.add(new Heading("weight", Heading.Type.NUMBER, true));
    }
    columns.addAll(
        0, Stream.of(numbers).map(name -> new Heading(name, Heading.Type.INTEGER)).toList());
    return columns;
  }

  /** Writes an event, and ends its row. */
  public void write(Event event, TableWriter out) {
    out.word(EdgeTable.sign(event.removes()));
    out.time(event.time());
    out.key(event.source());
    out.key(event.target());
    if (hasKinds) {
      event.kind().ifPresentOrElse(out::text, out::empty);
    }
    if (weighted && event.removes()) {
      out.empty();
    } else if (weighted) {
      out.number(event.weight());
    }
    out.endRow();
  }

  public void write(long number, Event event, TableWriter out) {
    out.integer(number);
    write(event, out);
  }
}
