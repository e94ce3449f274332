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
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A {@code varve serve} on loopback with its store on the SSD, and a client of it. */
final class ServiceProcess implements AutoCloseable {
  private static final String LISTENING = "listening on ";
  private static final ObjectMapper JSON = new ObjectMapper();

  static {
    // Otherwise only five connections are kept alive.
    System.setProperty("http.maxConnections", "128");
  }

  private final Process process;
  private final URI url;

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
    process.toHandle().destroy();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("the service failed: " + process.errorReader(UTF_8).lines().toList());
    }
  }
}
