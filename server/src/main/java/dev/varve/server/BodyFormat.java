package dev.varve.server;

import dev.varve.Varve;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Refusal;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.Locale;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** How a body of updates is read. The parameters are named like the options of {@code ingest}. */
final class BodyFormat {
  static final String PARAMETERS =
      "format columns weight op keys bipartite header delimiter decimal comments verbatim delete"
          + " both-ways as-written time time-unit time-format time-zone kind";

  private BodyFormat() {}

  static ReadOptions of(Call call, Varve store, TimeOptions usual, boolean bipartite) {
    Arguments given = call.arguments();
    TimeOptions times =
        usual
            .with(
                given.find("time").orElse(null),
                given.find("time-unit").orElse(null),
                given.find("time-format").orElse(null),
                given.find("time-zone").orElse(null))
            .withKind(given.find("kind").orElse(null));
    if (store.window().isEmpty() && !times.equals(TimeOptions.NONE)) {
      throw new Refusal(400, "the store keeps no time; create one with a window");
    }
    Instant arrival = Instant.ofEpochMilli(Request.getTimeStamp(call.request()));
    ReadOptions options = typed(call, new ReadOptions());
    given.find("format").map(Format::named).ifPresent(options::format);
    return options
        .storeIsBipartite(bipartite)
        .directed(store.directed())
        .weighted(store.weighted())
        .store(store.combine(), store.window().orElse(null))
        .clock(store.clock().orElse(null))
        .times(times)
        .usualTime(() -> arrival)
        .columns(given.find("columns").orElse(null))
        .weight(given.find("weight").orElse(null))
        .op(given.find("op").orElse(null))
        .keys(given.find("keys").orElse(null))
        .bipartite(given.flag("bipartite").orElse(null))
        .header(given.flag("header").orElse(null))
        .delimiter(given.find("delimiter").orElse(null))
        .decimal(given.find("decimal").orElse(null))
        .comments(given.find("comments").orElse(null))
        .verbatim(given.flag("verbatim").orElse(false))
        .delete(given.flag("delete").orElse(false))
        .undirectedEdges(
            given.flag("both-ways").orElse(false), given.flag("as-written").orElse(false));
  }

  /** Returns some options with the format and the encoding that the body is said to have. */
  static ReadOptions typed(Call call, ReadOptions options) {
    String type = call.header("Content-Type").orElse("").toLowerCase(Locale.ROOT);
    return options.isMessage(true).format(format(type)).encoding(charset(type));
  }

  /** Any other type, such as the one that curl sends unasked, leaves it to the content. */
  private static @Nullable Format format(String type) {
    return switch (type.split(";", -1)[0].strip()) {
      case "application/json", "application/jsonl", "application/x-ndjson" -> Format.JSON_LINES;
      case "text/tab-separated-values" -> Format.TSV;
      case "application/vnd.apache.parquet" -> Format.PARQUET;
      case "multipart/form-data" ->
          throw new Refusal(415, "send the rows as the body itself, as curl --data-binary does");
      default -> null;
    };
  }

  private static @Nullable Charset charset(String type) {
    String name = MimeTypes.getCharsetFromContentType(type);
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new Refusal(415, "no encoding is called " + Printable.quote(name));
    }
  }
}
