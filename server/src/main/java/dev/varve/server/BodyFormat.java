package dev.varve.server;

import dev.varve.formats.Printable;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import java.nio.charset.Charset;
import java.util.Locale;
import org.eclipse.jetty.http.MimeTypes;
import org.jspecify.annotations.Nullable;

/** How a body of updates is read. The parameters are named like the options of {@code ingest}. */
final class BodyFormat {
  static final String PARAMETERS =
      "format columns op keys bipartite header delimiter decimal comments verbatim delete both-ways as-written";

  private BodyFormat() {}

  static ReadOptions of(Call call) {
    Arguments given = call.arguments();
    String type = call.header("Content-Type").orElse("").toLowerCase(Locale.ROOT);
    return new ReadOptions()
        .textOnly(true)
        .format(given.has("format") ? Format.named(given.text("format")) : format(type))
        .encoding(charset(type))
        .columns(given.find("columns").orElse(null))
        .op(given.find("op").orElse(null))
        .keys(given.find("keys").orElse(null))
        .bipartite(given.flag("bipartite").orElse(false))
        .header(given.flag("header").orElse(null))
        .delimiter(given.find("delimiter").orElse(null))
        .decimal(given.find("decimal").orElse(null))
        .comments(given.find("comments").orElse(null))
        .verbatim(given.flag("verbatim").orElse(false))
        .delete(given.flag("delete").orElse(false))
        .undirectedEdges(
            given.flag("both-ways").orElse(false), given.flag("as-written").orElse(false));
  }

  /** Any other type, such as the one that curl sends unasked, leaves it to the content. */
  private static @Nullable Format format(String type) {
    return switch (type.split(";", -1)[0].strip()) {
      case "application/json", "application/jsonl", "application/x-ndjson" -> Format.JSON_LINES;
      case "text/tab-separated-values" -> Format.TSV;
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
