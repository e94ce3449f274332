package dev.varve.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class AccessControlTest {
  private static final String PASSWORD = "changeit";

  @TempDir Path directory;

  @Test
  void pagesOfOtherSitesAreKeptOut() throws IOException {
    try (Served served =
        new Served(directory, new ServiceOptions().allowHosts(List.of("Graph.test")))) {
      for (String origin : List.of("https://other.test", "null", "http://127.0.0.1:1")) {
        served.post("/v1/edges", "1 2", "Origin", origin).refused(403, "other sites");
      }
      served.get("/v1/info", "Sec-Fetch-Site", "cross-site").refused(403, "other sites");
      for (String host : List.of("other.test", "localhost.other.test", "127.0.0.1.other.test")) {
        served.raw("/v1/info", host).refused(403, "--allow-host");
      }
      assertThat(served.store.version()).isZero();

      served.post("/v1/edges", "1 2", "Origin", served.url.toString()).ok();
      for (String host : List.of("localhost:8", "[::1]:8", "graph.test")) {
        served.raw("/v1/info", host).ok();
      }
      assertThat(
              served
                  .get("/", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Mode", "navigate")
                  .status())
          .isEqualTo(200);
    }
  }

  @Test
  void aTokenGuardsAllThatTellsOfTheGraph() {
    ServiceOptions options = new ServiceOptions().token("secret");
    try (Served served = new Served(directory, options)) {
      for (String path : List.of("/v1/info", "/v1/status", "/metrics", "/unknown")) {
        served.get(path).refused(401, "Bearer");
      }
      served.post("/v1/edges", "1 2", "Authorization", "Bearer secret").ok();
      served.post("/v1/edges", "1 2", "Authorization", "Bearer SECRET").refused(401, "wrong");
      served.get("/health").ok();
    }
  }

  @Test
  void anyAddressButLoopbackNeedsAToken() {
    assertThat(new ServiceOptions().address().isLoopbackAddress()).isTrue();
    ServiceOptions exposed = new ServiceOptions().listen("0.0.0.0", 0);
    assertThatThrownBy(exposed::address).hasMessageContaining("needs a token");
    assertThat(exposed.token("secret").address().isAnyLocalAddress()).isTrue();
  }

  @Tag("slow")
  @Test
  void tlsWorksFromPemFiles() throws Exception {
    KeyStore made = selfSigned();
    Path certificate = pem("CERTIFICATE", made.getCertificate("own").getEncoded());
    Path key = pem("PRIVATE KEY", made.getKey("own", PASSWORD.toCharArray()).getEncoded());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(made);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    try (Served served = new Served(directory, new ServiceOptions().tls(certificate, key));
        HttpClient client = HttpClient.newBuilder().sslContext(context).build()) {
      assertThat(served.url).hasScheme("https");
      HttpRequest health = HttpRequest.newBuilder(served.url.resolve("/health")).build();
      assertThat(client.send(health, HttpResponse.BodyHandlers.ofString()).body()).contains("ok");
    }

    byte[] other = KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded();
    assertThatThrownBy(() -> new ServiceOptions().tls(certificate, pem("PRIVATE KEY", other)))
        .hasMessageContaining("another certificate");
    assertThatThrownBy(() -> new ServiceOptions().tls(certificate, certificate))
        .hasMessageContaining("PKCS #8");
  }

  private KeyStore selfSigned() throws Exception {
    Path file = directory.resolve("own.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-alias", "own", "-keyalg", "EC", "-dname", "CN=test"));
    command.addAll(
        List.of("-ext", "san=ip:127.0.0.1", "-storepass", PASSWORD, "-keystore", "" + file));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
  }

  private Path pem(String label, byte[] content) throws IOException {
    return Files.writeString(
        Files.createTempFile(directory, "tls", ".pem"),
        "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(content)));
  }
}
