package dev.varve.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.bench.lab.Lab;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A {@code varve serve} on loopback with its store on the SSD, and a client of it. */
final class ServiceProcess implements AutoCloseable {
  private static final String LISTENING = "listening on ";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  static {
    // Otherwise only five connections are kept alive.
    System.setProperty("http.maxConnections", "128");
  }

  private final Process process;
  private final URI url;
  private @Nullable Process browser;

  ServiceProcess(Lab lab, Path store, Object... options) throws IOException {
    ProcessBuilder serve =
        lab.varve("serve", store, "--port", 0, "--medium", "file", "--threads", lab.threads());
    serve.command().addAll(Arrays.stream(options).map(String::valueOf).toList());
    process = serve.start();
    BufferedReader errors = process.errorReader(UTF_8);
    List<String> said = new ArrayList<>();
    do {
      String line = errors.readLine();
      if (line == null) {
        throw new IOException("the service did not start: " + said);
      }
      said.add(line);
    } while (!said.getLast().startsWith(LISTENING));
    url = URI.create(said.getLast().substring(LISTENING.length()));
  }

  /** Runs clients side by side, and returns what each returned. */
  static <T> List<T> together(List<? extends Callable<T>> clients) throws IOException {
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      List<T> results = new ArrayList<>();
      for (Future<T> client : threads.invokeAll(clients)) {
        results.add(client.get());
      }
      return results;
    } catch (ExecutionException | InterruptedException e) {
      throw new IOException("a client failed", e);
    }
  }

  long pid() {
    return process.pid();
  }

  /** Opens the page on a vertex in Chromium, and returns once the page has drawn it. */
  void openPage(Path chromium, Path profile, String vertex) throws IOException {
    browser =
        new ProcessBuilder(
                chromium.toString(),
                "--headless",
                "--no-sandbox",
                "--disable-background-networking",
                "--disable-component-update",
                "--remote-debugging-port=0",
                "--window-size=1280,1400",
                "--user-data-dir=" + profile,
                url + "/#vertex=" + URLEncoder.encode(vertex, UTF_8))
            .redirectErrorStream(true)
            .redirectOutput(Redirect.DISCARD)
            .start();
    await("/metrics", "heaviest\",status=\"200\"");
    // The browser goes on starting for a while.
    LockSupport.parkNanos(Duration.ofSeconds(3).toNanos());
  }

  /** Waits until a route's answer has a text. */
  void await(String path, String text) throws IOException {
    for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE.toNanos(); ) {
      try (InputStream in = connect(path).getInputStream()) {
        if (new String(in.readAllBytes(), UTF_8).contains(text)) {
          return;
        }
      }
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
    throw new IOException(path + " never answered with " + text);
  }

  JsonNode get(String path) throws IOException {
    return answer(connect(path));
  }

  JsonNode post(String path, byte[] body) throws IOException {
    return answer(send(path, body));
  }

  /**
   * Reads a table to its end, and returns the number of its rows. A body makes the request a POST.
   */
  long rows(String path, byte[] body) throws IOException {
    try (BufferedReader table =
        new BufferedReader(
            new InputStreamReader(
                (body.length == 0 ? connect(path) : send(path, body)).getInputStream(), UTF_8))) {
      return table.lines().count() - 1;
    }
  }

  private HttpURLConnection send(String path, byte[] body) throws IOException {
    HttpURLConnection connection = connect(path);
    connection.setDoOutput(true);
    connection.setFixedLengthStreamingMode(body.length);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(body);
    }
    return connection;
  }

  private HttpURLConnection connect(String path) throws IOException {
    return (HttpURLConnection) url.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
  }

  private static JsonNode answer(HttpURLConnection connection) throws IOException {
    boolean refused = connection.getResponseCode() >= 400;
    try (InputStream in = refused ? connection.getErrorStream() : connection.getInputStream()) {
      JsonNode answer = JSON.readTree(in.readAllBytes());
      if (refused) {
        throw new IOException(connection.getURL() + " was refused: " + answer);
      }
      return answer;
    }
  }

  /** Sends SIGTERM, after which the service must exit with 0. */
  @Override
  public void close() throws IOException {
    if (browser != null) {
      List<ProcessHandle> helpers = browser.descendants().toList();
      browser.destroy();
      browser.onExit().join();
      helpers.forEach(ProcessHandle::destroyForcibly);
    }
    process.toHandle().destroy();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("the service failed: " + process.errorReader(UTF_8).lines().toList());
    }
  }
}
