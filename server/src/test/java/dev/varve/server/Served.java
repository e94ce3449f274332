package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.server.http.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A store, its service on loopback, and a client. */
final class Served implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(int status, String text) {
    JsonNode ok() {
      assertThat(status).as(text).isBetween(200, 202);
      return Json.parse(text.getBytes(UTF_8));
    }

    void refused(int expected, String... words) {
      assertThat(status).as(text).isEqualTo(expected);
      assertThat(Json.parse(text.getBytes(UTF_8)).get("error").asText()).contains(words);
    }

    List<String> all(String member) {
      return ok().findValuesAsText(member);
    }
  }

  final Varve store;
  final Service service;
  final URI url;

  Served(Path directory) {
    this(directory, Options.defaults(), new ServiceOptions());
  }

  Served(Path directory, ServiceOptions options) {
    this(directory, Options.defaults(), options);
  }

  Served(Path directory, Options settings, ServiceOptions options) {
    store = Varve.open(directory.resolve("store"), settings.meterRegistry(options.meterRegistry()));
    service = Service.start(store, options);
    url = service.url();
  }

  static String escape(String key) {
    return URLEncoder.encode(key, UTF_8).replace("+", "%20");
  }

  static void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      assertThat(Thread.currentThread().isInterrupted()).as("out of time").isFalse();
      LockSupport.parkNanos(5_000_000);
    }
  }

  Answer get(String path, String... headers) {
    return send("GET", path, HttpRequest.BodyPublishers.noBody(), headers);
  }

  Answer post(String path, String body, String... headers) {
    return send("POST", path, HttpRequest.BodyPublishers.ofString(body), headers);
  }

  Answer delete(String path) {
    return send("DELETE", path, HttpRequest.BodyPublishers.noBody());
  }

  Answer send(String method, String path, HttpRequest.BodyPublisher body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path)).method(method, body);
    try {
      var response =
          CLIENT.send(
              (headers.length == 0 ? request : request.headers(headers)).build(),
              HttpResponse.BodyHandlers.ofString());
      return new Answer(response.statusCode(), response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Sends text as it is, for what the usual client will not send. */
  Socket open(String text) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), url.getPort());
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  /** Starts a request for eight bytes of updates, and waits until it is under way. */
  Socket begin(String start) throws IOException {
    Socket socket =
        open(
            "POST /v1/edges HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: 8\r\n\r\n"
                + start);
    await(() -> get("/metrics").text().contains("varve_http_active 1"));
    return socket;
  }

  static Answer finish(Socket socket, String rest) throws IOException {
    try (socket) {
      socket.getOutputStream().write(rest.getBytes(UTF_8));
      String all = new String(socket.getInputStream().readAllBytes(), UTF_8);
      return new Answer(
          Integer.parseInt(all.substring(9, 12)), all.substring(all.indexOf("\r\n\r\n") + 4));
    }
  }

  Answer raw(String target, String host) throws IOException {
    return finish(
        open("GET " + target + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n"), "");
  }

  @Override
  public void close() {
    try (store) {
      service.close();
    }
  }
}
