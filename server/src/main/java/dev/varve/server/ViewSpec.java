package dev.varve.server;

import dev.varve.Varve;
import dev.varve.View;
import java.time.Instant;
import java.util.Optional;

/**
 * Which graph a request is about.
 *
 * @param at a snapshot; without one, everything committed
 */
record ViewSpec(Optional<String> at, Optional<Instant> from, Optional<Instant> to) {
  static final String PARAMETERS = "at from to";

  static ViewSpec of(Arguments given) {
    return new ViewSpec(given.find("at"), given.time("from"), given.time("to"));
  }

  boolean isLive() {
    return at.isEmpty() && from.isEmpty() && to.isEmpty();
  }

  View open(Varve store) {
    View whole = at.isPresent() ? store.openSnapshot(at.get()) : store.view();
    if (from.isEmpty() && to.isEmpty()) {
      return whole;
    }
    try (whole) {
      return whole.between(from.orElse(null), to.orElse(null));
    }
  }
}
