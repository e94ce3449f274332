package dev.varve.server;

import dev.varve.CycleQuery;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import dev.varve.formats.read.time.Durations;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Refusal;

/** The cycles that a watch reports, and the reading that it finds them in. */
@SuppressWarnings("exports")
public record CycleSpec(CycleQuery query, Reading reading) {
  /** The parameters of a request that make the query. */
  public static final String PARAMETERS = "hops within through ties";

  /** Returns what a request asks for. */
  public static CycleSpec of(Arguments given) {
    return new CycleSpec(
        new CycleQuery(
            given
                .integer("hops", 0, Integer.MAX_VALUE)
                .orElseThrow(() -> new Refusal(400, "hops must be given")),
            given
                .find("within")
                .map(
                    text ->
                        Durations.fixed(text)
                            .orElseThrow(
                                () -> given.wrong("within", "a duration such as 90s, 6h or 7d"))),
            given.find("through").map(Key::of),
            given.flag("ties").orElse(false)),
        ViewSpec.of(given).reading());
  }
}
