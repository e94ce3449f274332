package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Model.OptionSpec;

@Timeout(180)
class ServeTest {
  @TempDir Path directory;

  @Test
  void sigtermFinishesWhatWasAcceptedAndExitsCleanly() throws Exception {
    Path store = directory.resolve("store");
    try (Serving serving =
            Serving.start(
                Launcher.install(directory),
                store,
                "--undirected",
                "--every",
                "50ms",
                "--run",
                "kcore");
        Socket slow = new Socket(InetAddress.getLoopbackAddress(), serving.url().getPort())) {
      assertThat(serving.url()).hasHost("127.0.0.1");
      assertThat(serving.post("/v1/edges", "a b")).contains("\"version\":1");
      serving.await("/v1/latest", "\"algorithm\":\"kcore\",\"version\":1");
      String start = "POST /v1/edges HTTP/1.1\r\nHost: localhost\r\nContent-Length: 3\r\n\r\nc";
      slow.getOutputStream().write(start.getBytes(UTF_8));
      serving.await("/metrics", "varve_http_active 1");

      serving.process().destroy();
      try {
        serving.await("/health", "stopping");
      } catch (IOException notListening) {
        // That says as much.
      }
      slow.getOutputStream().write(" a".getBytes(UTF_8));
      assertThat(new String(slow.getInputStream().readAllBytes(), UTF_8)).contains("\"version\":2");
      assertThat(serving.process().waitFor()).isZero();
      assertThat(serving.errors()).hasContent("listening on " + serving.url());
    }
    assertThat(Cli.run("neighbors", store, "a").rows()).containsExactlyInAnyOrder("b", "c");
    Cli.run("verify", store).ok();
  }

  @Test
  void theScheduledRunTakesItsReading() throws Exception {
    try (Serving serving =
        Serving.start(
            Launcher.install(directory),
            directory.resolve("store"),
            "--window",
            "all",
            "--every",
            "50ms",
            "--run",
            "degree",
            "--kinds",
            "card",
            "--from=-1h")) {
      serving.post(
          "/v1/edges?kind=kind",
          """
          time,source,target,kind
          2024-01-01T08:00:00Z,a,old,card
          2024-01-01T12:00:00Z,a,b,card
          2024-01-01T12:00:00Z,a,c,wire
          """);
      serving.await("/v1/latest?vertex=a", "\"value\":1");
    }
  }

  @Test
  @Tag("slow")
  void numberedRequestsApplyOnceAcrossKills() throws Exception {
    Launcher launcher = Launcher.install(directory);
    Path store = directory.resolve("store");
    int next = 1;
    for (int life = 1; life <= 4; life++) {
      try (Serving serving = Serving.start(launcher, store)) {
        if (life > 1) {
          assertThat(step(serving, next - 1)).contains("duplicate");
        }
        for (int goal = next + 50; life < 4 || next <= goal; next++) {
          if (next == goal && life < 4) {
            var _ = CompletableFuture.runAsync(serving::close);
          }
          assertThat(step(serving, next)).contains("\"version\":" + next + ",");
        }
      } catch (IOException killed) {
        assertThat(life).isLessThan(4);
      }
    }
    assertThat(Cli.run("export", store).rows()).containsExactly("at " + (next - 1));
  }

  @Test
  void wrongOptionsAreRefusedBeforeAStoreIsCreated() {
    Path store = directory.resolve("store");
    Cli.run("serve", store, "--port", 70_000).fails(2, "65535");
    Cli.run("serve", store, "--max-requests", Integer.MAX_VALUE).fails(2, "at most");
    Cli.run("serve", store, "--run", "bfs").fails(2, "needs a source");
    Cli.run("serve", store, "--tls-key", "key.pem").fails(2, "--tls-cert");
    Cli.run("serve", store, "--token-file", directory.resolve("none")).fails(2, "no file");
    Cli.run("serve", store, "--topic", "edges").fails(2, "--bootstrap-server");
    Cli.run("consume", store).fails(2, "--topic");
    Cli.run("consume", store, "--topic", "edges", "--partitions", "3-1").fails(2, "0,4-7");
    assertThat(store).doesNotExist();
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Cli.run("serve", directory, "--port", taken.getLocalPort()).fails(1, "in use", "--port");
    }
  }

  @Test
  void everyOptionIsInTheManual() throws IOException {
    String manual =
        Files.readString(Cli.ROOT.resolve("docs/service.md"))
            + Files.readString(Cli.ROOT.resolve("docs/kafka.md"))
            + Files.readString(Cli.ROOT.resolve("docs/command.md"));
    for (String command : new String[] {"serve", "consume"}) {
      for (OptionSpec option :
          Main.parser(command).getSubcommands().get(command).getCommandSpec().options()) {
        assertThat(manual).containsAnyOf(option.names());
      }
    }
  }

  /** Moves one edge on, so that a request that is repeated or lost leaves two. */
  private static String step(Serving serving, int sequence)
      throws IOException, InterruptedException {
    return serving.post(
        "/v1/edges?client=test&sequence=" + sequence,
        "- at " + (sequence - 1) + "\n+ at " + sequence);
  }

  @Tag("slow")
  @Test
  void theGuidesPythonPrintsARing() throws Exception {
    try (Serving serving =
        Serving.start(
            Launcher.install(directory),
            directory.resolve("store"),
            "--window",
            "all",
            "--every",
            "commit",
            "--run",
            "cycles",
            "--hops",
            3,
            "-o",
            directory.resolve("rings.csv"))) {
      String program =
          Fence.first("docs/alerts.md", "python")
              .text()
              .replace(
                  "localhost:7420/v1/watches/rings", serving.url().getAuthority() + "/v1/latest");
      ProcessBuilder python =
          new ProcessBuilder("python3", "-c", program).redirectErrorStream(true);
      python.environment().put("no_proxy", "*");
      Process client = python.start();
      try {
        serving.post("/v1/edges", "a b 2024-01-01\nb a 2024-01-02");
        assertThat(client.inputReader().readLine()).isEqualTo("ring: a > b");
        serving.await("/v1/latest?await=1", "\"total\":1");
        assertThat(Files.readAllLines(directory.resolve("rings.csv"))).hasSize(3);
      } finally {
        client.destroy();
      }
    }
  }
}
