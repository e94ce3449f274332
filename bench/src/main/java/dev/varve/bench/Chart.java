package dev.varve.bench;

import dev.varve.bench.lab.Scoreboard;
import dev.varve.bench.lab.Spread;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A picture of one table of the manual. The table follows the picture's link, and the last cell of
 * each row that is drawn is a ratio such as {@code 1.9× (1.7 to 2.2)}.
 *
 * @param file where the link points
 */
record Chart(String title, String file, List<Bar> bars) {
  private static final Pattern LINKED_TABLE =
      Pattern.compile("!\\[(.+?)]\\((images/.+?\\.svg)\\)\n\n((?:\\|.*\n)++)");
  private static final Pattern ROW =
      Pattern.compile("(?m)^\\| ([^|]+) \\|.* ([\\d.]+)×(?: \\(([\\d.]+) to ([\\d.]+)\\))? \\|$");
  private static final int WIDTH = 820;
  private static final int ROW_HEIGHT = 24;
  private static final int TOP = 56;

  /** The ends of the axis, on which each doubling is as long as another. */
  private static final int LEFT = 390;

  private static final int RIGHT = 760;

  record Bar(String label, Spread ratio) {}

  static List<Chart> allIn(String markdown) {
    return LINKED_TABLE
        .matcher(markdown)
        .results()
        .map(
            table ->
                new Chart(
                    table.group(1),
                    table.group(2),
                    ROW.matcher(table.group(3)).results().map(Chart::bar).toList()))
        .toList();
  }

  String svg() {
    int height = TOP + ROW_HEIGHT * bars.size() + 12;
    StringBuilder svg =
        new StringBuilder(
            Scoreboard.format(
                """
                <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13">
                <rect width="100%%" height="100%%" fill="white"/>
                <text x="12" y="22" font-size="15" font-weight="bold">%s</text>
                """,
                WIDTH, height, text(title)));
    int step = Math.ceilDiv(highest() - lowest(), 7);
    for (int power = Math.ceilDiv(lowest(), step) * step; power <= highest(); power += step) {
      svg.append(
          Scoreboard.format(
              """
              <line x1="%1$.0f" x2="%1$.0f" y1="%2$d" y2="%3$d" stroke="%4$s"/>
              <text x="%1$.0f" y="%5$d" text-anchor="middle" fill="#555">%6$s×</text>
              """,
              x(Math.pow(2, power)),
              TOP - 4,
              height - 8,
              power == 0 ? "#333" : "#ddd",
              TOP - 10,
              power < 0 ? "1/" + (1 << -power) : 1 << power));
    }
    for (int i = 0; i < bars.size(); i++) {
      svg.append(draw(bars.get(i), TOP + i * ROW_HEIGHT));
    }
    return svg.append("</svg>\n").toString();
  }

  private static Bar bar(MatchResult row) {
    double median = Double.parseDouble(row.group(2));
    return new Bar(
        row.group(1),
        row.group(3) == null
            ? new Spread(median, median, median)
            : new Spread(
                median, Double.parseDouble(row.group(3)), Double.parseDouble(row.group(4))));
  }

  private String draw(Bar bar, int y) {
    double end = x(bar.ratio.median());
    return Scoreboard.format(
        """
        <text x="12" y="%1$d">%2$s</text>
        <rect x="%3$.0f" y="%4$d" width="%5$.0f" height="16" fill="%6$s"/>
        <line x1="%7$.0f" x2="%8$.0f" y1="%9$d" y2="%9$d" stroke="#111" stroke-width="2"/>
        <text x="%10$.0f" y="%1$d">%11$s×</text>
        """,
        y + 16,
        text(bar.label),
        Math.min(end, x(1)),
        y + 3,
        Math.abs(end - x(1)),
        bar.ratio.median() >= 1 ? "#6aa5c8" : "#e08b79",
        x(bar.ratio.least()),
        x(bar.ratio.most()),
        y + 11,
        x(Math.max(1, bar.ratio.most())) + 6,
        Scoreboard.plain(bar.ratio.median()));
  }

  private double x(double ratio) {
    return LEFT + (RIGHT - LEFT) * (doublings(ratio) - lowest()) / (highest() - lowest());
  }

  private int lowest() {
    return (int)
        Math.floor(
            doublings(bars.stream().mapToDouble(bar -> bar.ratio.least()).reduce(0.5, Math::min)));
  }

  private int highest() {
    return (int)
        Math.ceil(
            doublings(bars.stream().mapToDouble(bar -> bar.ratio.most()).reduce(2, Math::max)));
  }

  private static double doublings(double ratio) {
    return StrictMath.log(ratio) / StrictMath.log(2);
  }

  private static String text(String markdown) {
    return markdown.replace("`", "").replace("&", "&amp;").replace("<", "&lt;");
  }
}
