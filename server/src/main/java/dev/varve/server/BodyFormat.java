package dev.varve.server;

import dev.varve.formats.Printable;
import dev.varve.formats.read.Format;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.ReadOptions.UndirectedEdges;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import org.eclipse.jetty.http.MimeTypes;
import org.jspecify.annotations.Nullable;

/** How a body of updates is read. The parameters are named like the options of {@code ingest}. */
final class BodyFormat {
  static final String PARAMETERS = "format columns header delimiter delete both-ways as-written";

  private BodyFormat() {}

  static ReadOptions of(Call call) {
    Arguments given = call.arguments();
    String type = call.header("Content-Type").orElse("").toLowerCase(Locale.ROOT);
    return new ReadOptions()
        .textOnly(true)
        .format(given.has("format") ? Format.named(given.text("format")) : format(type))
        .encoding(charset(type))
        .columns(given.find("columns").map(c -> List.of(c.split(",", -1))).orElse(List.of()))
        .header(given.flag("header").orElse(null))
        .delimiter(delimiter(given))
        .delete(given.flag("delete").orElse(false))
        .undirectedEdges(undirectedEdges(given));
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

  private static @Nullable Character delimiter(Arguments given) {
    if (!given.has("delimiter")) {
      return null;
    }
    String text = given.text("delimiter");
    String mark = text.equals("tab") ? "\t" : text.equals("space") ? " " : text;
    if (mark.length() != 1) {
      throw given.wrong("delimiter", "one character, tab or space");
    }
    return mark.charAt(0);
  }

  private static UndirectedEdges undirectedEdges(Arguments given) {
    boolean asWritten = given.flag("as-written").orElse(false);
    if (!given.flag("both-ways").orElse(false)) {
      return asWritten ? UndirectedEdges.AS_WRITTEN : UndirectedEdges.REFUSE;
    } else if (asWritten) {
      throw new Refusal(400, "both-ways and as-written contradict each other; give one");
    }
    return UndirectedEdges.BOTH_WAYS;
  }
}
