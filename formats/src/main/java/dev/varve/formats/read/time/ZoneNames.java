package dev.varve.formats.read.time;

import dev.varve.formats.read.text.Fault;
import java.time.LocalDate;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Names of zones such as EST. Each stands for one offset all the year, where the JDK would take the
 * zone of some city with its summer time.
 */
final class ZoneNames {
  private static final Pattern NAME =
      Pattern.compile("\\b([A-Z]{1,4}T|(?:[A-Z][a-z]+ )+Time)\\b(?![-+]\\d)");

  /** A zone that has a name, in summer or in winter. */
  private record Use(ZoneId zone, boolean summer) {
    ZoneOffset offset(int year) {
      ZoneOffset standard =
          zone.getRules()
              .getStandardOffset(LocalDate.of(year, 7, 1).atStartOfDay(zone).toInstant());
      return ZoneOffset.ofTotalSeconds(standard.getTotalSeconds() + (summer ? 3600 : 0));
    }
  }

  private static final Map<String, List<Use>> USES = uses();

  private final ZoneId given;
  private final Map<List<Object>, ZoneOffset> known = new ConcurrentHashMap<>();

  /** A name that several zones have is that of the {@code given} one. */
  ZoneNames(ZoneId given) {
    this.given = given;
  }

  /** Returns the name of a zone that is in a time, if any. */
  static Optional<String> in(String time) {
    return NAME.matcher(time)
        .results()
        .map(MatchResult::group)
        .filter(USES::containsKey)
        .findFirst();
  }

  ZoneOffset offset(String name, int year) {
    return known.computeIfAbsent(List.of(name, year), _ -> find(name, year));
  }

  private ZoneOffset find(String name, int year) {
    List<Use> all = USES.getOrDefault(name, List.of());
    List<Use> own = all.stream().filter(use -> use.zone.equals(given)).toList();
    // The zones of a name have one offset today, unless the name has several meanings.
    List<ZoneOffset> offsets =
        (own.isEmpty()
                ? all.stream().map(use -> use.offset(Year.now(given).getValue()))
                : own.stream().limit(1).map(use -> use.offset(year)))
            .distinct()
            .toList();
    if (offsets.size() > 1) {
      throw Fault.ofFile("several zones are called " + name + "; say which with --time-zone");
    }
    return offsets.getFirst();
  }

  private static Map<String, List<Use>> uses() {
    Map<String, List<Use>> uses = new HashMap<>();
    for (String id : ZoneId.getAvailableZoneIds()) {
      for (int style : new int[] {TimeZone.SHORT, TimeZone.LONG}) {
        String winter = TimeZone.getTimeZone(id).getDisplayName(false, style, Locale.ENGLISH);
        String summer = TimeZone.getTimeZone(id).getDisplayName(true, style, Locale.ENGLISH);
        uses.computeIfAbsent(winter, _ -> new ArrayList<>()).add(new Use(ZoneId.of(id), false));
        if (!summer.equals(winter)) {
          uses.computeIfAbsent(summer, _ -> new ArrayList<>()).add(new Use(ZoneId.of(id), true));
        }
      }
    }
    return uses;
  }
}
