package dev.varve.bench;

import dev.varve.bench.lab.Table;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Draws the rows of the benchmark's tables that give a speed beside XPGraph's or GAP's. */
final class Chart {
  private static final Pattern WITH_BAR =
      Pattern.compile("\\| (.+?) \\| .+? \\| (XPGraph|GAP)[^|]* \\| ([\\d.]+), at least .*");

  /** A graph's row in the table of speeds over GAP's, which ends in their mean. */
  private static final Pattern MEAN =
      Pattern.compile("\\| (\\S+) \\|(?: [\\d.]+ \\([\\d.]+\\) \\|)+ ([\\d.]+)× \\|");

  private static final int WIDTH = 820;
  private static final int ROW = 24;
  private static final int TOP = 56;

  /** Where the peer's speed is, and how far a doubling goes from there. */
  private static final int EVEN = 560;

  private static final int DOUBLING = 70;

  record Speed(String measure, String peer, double ratio) {}

  private Chart() {}

  static List<Speed> speeds(String markdown) {
    return markdown.lines().flatMap(line -> speed(line).stream()).toList();
  }

  static String svg(List<Speed> speeds) {
    int height = TOP + ROW * speeds.size() + 12;
    StringBuilder svg = new StringBuilder();
    svg.append(
        Table.format(
            """
            <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
            <rect width="100%%" height="100%%" fill="white"/>
            <text x="12" y="22" font-size="15" font-weight="bold">Varve's speed over its peer's, on two threads</text>
            """,
            WIDTH, height));
    for (double ratio = 0.25; ratio <= 8; ratio *= 2) {
      svg.append(
          Table.format(
              """
              <line x1="%1$.0f" x2="%1$.0f" y1="%2$d" y2="%3$d" stroke="%4$s"/>
              <text x="%1$.0f" y="%5$d" text-anchor="middle" fill="#555">%6$s×</text>
              """,
              x(ratio),
              TOP - 4,
              height - 8,
              ratio == 1 ? "#333" : "#ddd",
              TOP - 10,
              Table.plain(ratio)));
    }
    for (int i = 0; i < speeds.size(); i++) {
      svg.append(bar(speeds.get(i), TOP + i * ROW));
    }
    return svg.append("</svg>\n").toString();
  }

  private static Optional<Speed> speed(String line) {
    Matcher row = WITH_BAR.matcher(line);
    if (row.matches()) {
      return Optional.of(
          new Speed(row.group(1).replace("`", ""), row.group(2), Double.parseDouble(row.group(3))));
    }
    Matcher mean = MEAN.matcher(line);
    return mean.matches()
        ? Optional.of(
            new Speed(
                mean.group(1) + ", mean of the kernels", "GAP", Double.parseDouble(mean.group(2))))
        : Optional.empty();
  }

  private static String bar(Speed speed, int y) {
    double end = x(speed.ratio);
    boolean wins = speed.ratio >= 1;
    return Table.format(
        """
        <text x="12" y="%1$d">%2$s <tspan fill="#777">(%3$s)</tspan></text>
        <rect x="%4$.0f" y="%5$d" width="%6$.0f" height="16" fill="%7$s"/>
        <text x="%8$.0f" y="%1$d">%9$.2f</text>
        """,
        y + 16,
        speed.measure.replace("&", "&amp;").replace("<", "&lt;"),
        speed.peer,
        Math.min(end, EVEN),
        y + 3,
        Math.abs(end - EVEN),
        wins ? "#2a6f97" : "#c8553d",
        Math.max(end, EVEN) + 6,
        speed.ratio);
  }

  private static double x(double ratio) {
    return EVEN + DOUBLING * Math.log(Math.clamp(ratio, 0.2, 9)) / Math.log(2);
  }
}
