package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A running {@code varve serve}, which closing kills. */
record Serving(Process process, URI url, Path errors) implements AutoCloseable {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  static Serving start(Launcher launcher, Path store, Object... options) throws Exception {
    Path errors = Files.createTempFile(store.getParent(), "serve", ".err");
    Process process =
        launcher
            .command("serve", store, "--port", 0, Cli.words(options))
            .redirectError(errors.toFile())
            .start();
    while (true) {
      Matcher said = Pattern.compile("listening on (\\S+)\n").matcher(Files.readString(errors));
      if (said.find()) {
        return new Serving(process, URI.create(said.group(1)), errors);
      }
      assertThat(process.isAlive()).as(Files.readString(errors)).isTrue();
      Thread.sleep(20);
    }
  }

  String get(String path) throws IOException, InterruptedException {
    return send(HttpRequest.newBuilder(url.resolve(path)));
  }

  Path download(String path, Path file) throws IOException, InterruptedException {
    Files.deleteIfExists(file);
    return CLIENT
        .send(
            HttpRequest.newBuilder(url.resolve(path)).build(),
            HttpResponse.BodyHandlers.ofFile(file))
        .body();
  }

  String post(String path, String body) throws IOException, InterruptedException {
    return send(
        HttpRequest.newBuilder(url.resolve(path)).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  void await(String path, String expected) throws IOException, InterruptedException {
    while (!get(path).contains(expected)) {
      Thread.sleep(20);
    }
  }

  private static String send(HttpRequest.Builder request) throws IOException, InterruptedException {
    return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString()).body();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
