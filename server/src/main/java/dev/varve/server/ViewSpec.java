package dev.varve.server;

import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Reading;
import dev.varve.server.http.Arguments;
import dev.varve.server.tables.Readings;
import java.util.Optional;

/**
 * Which graph a request is about.
 *
 * @param at a snapshot; without one, everything committed
 */
public record ViewSpec(Optional<String> at, Reading reading) {
  public static final String RANGE = "from to time-zone";
  public static final String FILTER = "kinds min-weight max-weight";

  /** For a route whose answer has no weights of edges in it. */
  static final String WITHOUT_RULE = "at " + RANGE + " " + FILTER;

  public static final String PARAMETERS = WITHOUT_RULE + " combine";

  public static ViewSpec of(Arguments given) {
    return new ViewSpec(given.find("at"), readings(given).reading());
  }

  public static Readings readings(Arguments given) {
    return new Readings(
        name -> name.matches("from|to|time-zone") ? given.withOffset(name) : given.find(name), "");
  }

  boolean isLive() {
    return at.isEmpty() && reading == Reading.all();
  }

  public View open(Varve store) {
    return Readings.narrow(at.isPresent() ? store.openSnapshot(at.get()) : store.view(), reading);
  }
}
