package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A shell in a directory that looks like a built clone, for the commands of the manual. */
final class Terminal implements AutoCloseable {
  private static final Pattern SERVE = Pattern.compile("\\S*varve serve (\\S+)(.*?) *&.*");

  private final Path directory;
  private final Launcher launcher;
  private final List<Serving> services = new ArrayList<>();

  Terminal(Path directory) throws IOException {
    this.directory = directory;
    launcher = Launcher.install(directory);
    Files.createSymbolicLink(
        directory.resolve("examples"), Cli.ROOT.resolve("examples").toAbsolutePath());
    Path built = Files.createDirectories(directory.resolve("cli/target/launcher"));
    Files.createSymbolicLink(built.resolve("lib"), directory.resolve("lib"));
  }

  /** Runs a script, with {@code varve} and this JDK on the path. */
  Cli.Outcome run(String script) throws IOException, InterruptedException {
    Path file = Files.writeString(directory.resolve("step.sh"), script);
    ProcessBuilder shell =
        launcher.command().command("sh", "-e", file.toString()).directory(directory.toFile());
    String first = launcher.script().getParent() + ":" + System.getProperty("java.home") + "/bin:";
    shell.environment().merge("PATH", first, (path, _) -> first + path);
    shell.environment().put("no_proxy", "*");
    return Launcher.finish(shell);
  }

  /**
   * Types a block line by line, and returns all that it prints. Its absolute paths are moved into
   * this directory, and its addresses become those of {@code broker} and of its own service. So
   * that the block ends soon, a consumer stops at the end of its topic and rounds follow quickly.
   */
  String type(String block, String broker) throws Exception {
    StringBuilder printed = new StringBuilder();
    StringBuilder variables = new StringBuilder();
    for (String written : block.replace("\\\n", "").lines().toList()) {
      String line =
          written
              .replaceAll(" /(?=\\w)", " root/")
              .replaceAll("[\\w.]+:9092", broker)
              .replaceAll("(varve consume \\S+)(?!.*--until-end) ", "$1 --until-end ")
              .replaceAll("--every \\w+", "--every 100ms");
      Matcher serve = SERVE.matcher(line);
      if (serve.matches()) {
        Path store = directory.resolve(serve.group(1));
        Files.createDirectories(store.getParent());
        Object[] options = Pattern.compile(" ").splitAsStream(serve.group(2)).skip(1).toArray();
        services.add(Serving.start(launcher, store, options));
      } else if (line.matches("\\w+=\\S*")) {
        variables.append(line).append('\n');
      } else if (line.contains(":7420")) {
        printed.append(call(variables + line));
      } else {
        Cli.Outcome outcome = run(variables + line).ok();
        printed.append(outcome.out()).append(outcome.err());
      }
    }
    services.forEach(Serving::close);
    services.clear();
    return printed.toString();
  }

  private String call(String line) throws Exception {
    Serving service = services.getLast();
    if (line.contains("/v1/latest")) {
      service.await("/v1/latest", "\"values\":[{");
    }
    String out = run(line.replaceAll("[\\w.]+:7420", service.url().getAuthority())).ok().out();
    assertThat(out).as(line).isNotEmpty().doesNotContain("\"error\"");
    return out;
  }

  @Override
  public void close() throws IOException {
    services.forEach(Serving::close);
    Files.delete(directory.resolve("examples"));
  }
}
