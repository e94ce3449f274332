package dev.varve.server;

import dev.varve.formats.Printable;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.MimeTypes;

/** The files that the service has in its jars. */
final class PageFiles {
  private static final String D3 = "META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";
  private static final Pattern NAME = Pattern.compile("(?:page/)?\\w+\\.(html|css|js|svg|json)");

  private PageFiles() {}

  static Reply read(String name) {
    try (InputStream in =
        !NAME.matcher(name).matches()
            ? null
            : name.equals("page/d3.js")
                ? PageFiles.class.getClassLoader().getResourceAsStream(D3)
                : PageFiles.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new Refusal(404, "the page has no file " + Printable.quote(name));
      }
      String type = MimeTypes.DEFAULTS.getMimeByExtension(name);
      return Reply.of(
          200, type.startsWith("text/") ? type + "; charset=utf-8" : type, in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
