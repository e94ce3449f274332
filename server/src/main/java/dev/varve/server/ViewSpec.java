package dev.varve.server;

import dev.varve.Varve;
import dev.varve.View;
import dev.varve.server.http.Arguments;
import java.time.Instant;
import java.util.Optional;

/**
 * Which graph a request is about.
 *
 * @param at a snapshot; without one, everything committed
 */
public record ViewSpec(Optional<String> at, Optional<Instant> from, Optional<Instant> to) {
  public static final String PARAMETERS = "at from to";

  public static ViewSpec of(Arguments given) {
    return new ViewSpec(given.find("at"), given.time("from"), given.time("to"));
  }

  boolean isLive() {
    return at.isEmpty() && from.isEmpty() && to.isEmpty();
  }

  public View open(Varve store) {
    View whole = at.isPresent() ? store.openSnapshot(at.get()) : store.view();
    if (from.isEmpty() && to.isEmpty()) {
      return whole;
    }
    try (whole) {
      return whole.between(from.orElse(null), to.orElse(null));
    }
  }
}
