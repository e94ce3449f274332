package dev.varve.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.server.ServiceOptions;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Request;

/** Keeps out the pages of other sites, and those who lack the token. */
final class AccessControl {
  private static final String BEARER = "Bearer ";

  private final ServiceOptions options;
  private final Set<String> names = new HashSet<>();

  AccessControl(ServiceOptions options) {
    this.options = options;
    names.add("localhost");
    names.add(lower(options.host));
    options.allowedHosts.forEach(name -> names.add(lower(name).replaceFirst(":\\d+$", "")));
  }

  void check(Request request, Route.Access access) {
    HttpFields headers = request.getHeaders();
    checkHost(Request.getServerName(request));
    checkSite(headers, access);
    String token = options.token;
    if (token != null && access != Route.Access.OPEN) {
      String given = headers.get("Authorization");
      if (given == null || !given.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
        throw new Refusal(401, "send the token, as in 'Authorization: Bearer TOKEN'");
      }
      byte[] shown = given.substring(BEARER.length()).strip().getBytes(UTF_8);
      if (!MessageDigest.isEqual(shown, token.getBytes(UTF_8))) {
        throw new Refusal(401, "the token is wrong");
      }
    }
  }

  /** Another site can point its own name at this address, but never be an address itself. */
  private void checkHost(String host) {
    if (!names.contains(lower(host)) && !isOwnAddress(host)) {
      throw new Refusal(
          403,
          "the service does not answer to the name "
              + Printable.quote(host)
              + "; start it with --allow-host for that");
    }
  }

  private boolean isOwnAddress(String host) {
    try {
      // With a token the service may be behind any address.
      return InetAddress.ofLiteral(host).isLoopbackAddress() || options.token != null;
    } catch (IllegalArgumentException notAnAddress) {
      return false;
    }
  }

  private static void checkSite(HttpFields headers, Route.Access access) {
    String origin = headers.get("Origin");
    String host = headers.get("Host");
    // The scheme may differ from ours, behind a proxy that speaks TLS.
    boolean foreign =
        origin != null
            && !origin.equalsIgnoreCase("http://" + host)
            && !origin.equalsIgnoreCase("https://" + host);
    // Images and links send no origin. A link may lead to the page, and to nothing else.
    String site = headers.get("Sec-Fetch-Site");
    boolean linked = access == Route.Access.OPEN && headers.contains("Sec-Fetch-Mode", "navigate");
    foreign |= site != null && !site.equals("same-origin") && !site.equals("none") && !linked;
    if (foreign) {
      throw new Refusal(403, "pages of other sites may not use this service");
    }
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
