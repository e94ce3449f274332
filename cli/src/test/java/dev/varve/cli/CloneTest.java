package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fresh copy of the sources, in a path with a space, and all that a user makes from it. */
@Tag("slow")
class CloneTest {
  @TempDir Path directory;

  /** One test, since each step needs the build of the one before. */
  @Test
  void aCloneBuildsOncePackagesAReleaseAndInstallsALibrary() throws Exception {
    Path clone = Files.createDirectories(directory.resolve("a clone"));
    String copy = "tar -c --exclude=target --exclude=.git . | tar -x -C \"$0\"";
    succeed(Cli.ROOT, "sh", "-c", copy, clone);
    String version = theFirstCommandBuildsOnce(clone);

    try (ScratchRepository repository = new ScratchRepository(directory.resolve("repository"))) {
      succeed(
          clone,
          "mvn",
          "-B",
          "-q",
          repository.option(),
          "-pl",
          "cli",
          "-am",
          "-Dmaven.test.skip",
          "install");
      succeed(directory, "tar", "-xzf", clone.resolve("cli/target/varve-" + version + ".tar.gz"));
      new StartCache(directory.resolve("varve-" + version), directory).check();
      theReleaseRunsThroughALink(directory.resolve("varve-" + version));
      theReleaseHasWhatItsOtherCommandsNeed(directory.resolve("varve-" + version));
      theLibraryHasSourcesAndJavadoc(repository, version);
      anotherProjectRunsTheExample(repository, version);
    }

    Files.writeString(clone.resolve("core/src/main/java/Broken.java"), "not Java");
    assertThat(new Launcher(clone.resolve("bin/varve")).run("--version").err())
        .contains("building", "Broken.java", "the build failed");
  }

  /** Runs a command of the README beside another one, and returns the version. */
  private String theFirstCommandBuildsOnce(Path clone) throws Exception {
    Launcher launcher = new Launcher(clone.resolve("bin/varve"));
    String first =
        Fence.on("README.md").stream()
            .map(Fence::text)
            .filter(text -> text.startsWith("bin/varve ingest"))
            .findFirst()
            .orElseThrow()
            .replace(" /tmp/", " ../");
    Callable<Cli.Outcome> readme = () -> succeed(clone, "sh", "-ec", first);
    try (ExecutorService beside = Executors.newSingleThreadExecutor()) {
      Future<Cli.Outcome> ranking = beside.submit(readme);
      Cli.Outcome version = launcher.run("--version").ok();
      assertThat(version.out()).matches("varve \\d+\\.\\d+\\.\\d+\n");
      assertThat(ranking.get().rows()).hasSize(10).first().asString().startsWith("java.lang ");
      assertThat(version.err() + ranking.get().err())
          .containsOnlyOnce("building")
          .doesNotContainIgnoringCase("warning", "[INFO]");
      assertThat(version.err().lines()).allMatch(line -> line.contains("building"));

      Files.setLastModifiedTime(clone.resolve("pom.xml"), FileTime.from(Instant.now()));
      assertThat(launcher.run("--version").ok().err()).isEmpty();
      return version.out().strip().replace("varve ", "");
    }
  }

  private void theReleaseRunsThroughALink(Path release) throws Exception {
    Path elsewhere = Files.createDirectory(directory.resolve("elsewhere"));
    Path link = Files.createSymbolicLink(elsewhere.resolve("varve"), release.resolve("bin/varve"));
    Path example = release.resolve("examples/data/jdk-packages.tsv");
    assertThat(
            succeed(
                    elsewhere,
                    link,
                    "ingest",
                    "store",
                    example,
                    "--run",
                    "pagerank",
                    "-o",
                    "ranks.parquet")
                .err())
        .doesNotContainIgnoringCase("warning", "slf4j");
    assertThat(
            succeed(elsewhere, link, "ingest", "other", "ranks.parquet", "--columns", "1,1,2")
                .err()
                .lines())
        .hasSize(2);

    String complete =
        """
        PATH=$PWD:$PATH
        . "$0"
        COMP_LINE='varve ing' COMP_WORDS=(varve ing) COMP_CWORD=1
        $(complete -p varve | sed 's/.*-F \\([^ ]*\\).*/\\1/')
        echo "${COMPREPLY[@]}"
        """;
    assertThat(
            succeed(elsewhere, "bash", "-c", complete, release.resolve("completion/varve.bash"))
                .out())
        .isEqualTo("ingest\n");
  }

  private void theReleaseHasWhatItsOtherCommandsNeed(Path release) throws Exception {
    Launcher launcher = new Launcher(release.resolve("bin/varve"));
    Path store = directory.resolve("served");
    try (Serving serving = Serving.start(launcher, store)) {
      assertThat(serving.post("/v1/edges", "a b")).contains("\"version\":1");
      assertThat(serving.get("/metrics")).contains("varve_edges_total");
    }
    // It is Kafka's own client that refuses this address.
    launcher
        .run("consume", store, "--topic", "edges", "--bootstrap-server", "portless")
        .fails(2, "Invalid url");
  }

  private static void theLibraryHasSourcesAndJavadoc(ScratchRepository repository, String version)
      throws IOException {
    for (String type :
        List.of("store/Varve", "core/Batch", "query/PageRank", "crash-test/CrashTest")) {
      String artifact = "varve-" + type.substring(0, type.indexOf('/'));
      String name = type.substring(type.indexOf('/'));
      Path jars = repository.varve().resolve(artifact).resolve(version);
      assertThat(entries(jars.resolve(artifact + "-" + version + "-sources.jar")))
          .anyMatch(entry -> entry.endsWith(name + ".java"));
      assertThat(entries(jars.resolve(artifact + "-" + version + "-javadoc.jar")))
          .anyMatch(entry -> entry.endsWith(name + ".html"))
          .filteredOn(entry -> entry.endsWith("/package-summary.html"))
          .extracting(entry -> entry.replaceAll("^[^/]*/|/[^/]*$", "").replace('/', '.'))
          .as("the packages in the Javadoc; the root pom lists those to leave out")
          .isNotEmpty()
          .isSubsetOf(LibraryApi.packages());
    }
  }

  private void anotherProjectRunsTheExample(ScratchRepository repository, String version)
      throws Exception {
    Path project = directory.resolve("a project");
    Path sources = Files.createDirectories(project.resolve("src/main/java"));
    Files.writeString(
        sources.resolve("Friends.java"), Fence.first("README.md", "java").asProgram());
    try (InputStream pom = CloneTest.class.getResourceAsStream("dependent-pom.xml")) {
      Files.copy(pom, project.resolve("pom.xml"));
    }
    succeed(
        project,
        "mvn",
        "-B",
        "-q",
        repository.option(),
        "-Dvarve.version=" + version,
        "compile",
        "dependency:build-classpath");

    String jars = Files.readString(project.resolve("target/classpath"));
    assertThat(jars.split(File.pathSeparator, -1))
        .noneMatch(
            jar -> new File(jar).getName().matches(".*(jetty|kafka|picocli|jackson|junit|llpl).*"))
        .filteredOn(jar -> new File(jar).getName().startsWith("varve-"))
        .isNotEmpty()
        .allSatisfy(
            jar -> {
              assertThat(Path.of(jar)).startsWith(repository.varve());
              assertThat(Path.of(jar.replaceFirst("\\.jar$", "-sources.jar"))).exists();
              assertThat(Path.of(jar.replaceFirst("\\.jar$", "-javadoc.jar"))).exists();
            });

    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    for (List<String> path :
        List.of(
            List.of(
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                "target/classes" + File.pathSeparator + jars),
            List.of(
                "--enable-native-access=dev.varve.platform",
                "-cp",
                "target/classes",
                "-p",
                jars,
                "--add-modules",
                "dev.varve.store"))) {
      assertThat(succeed(project, java, path, "Friends"))
          .isEqualTo(new Cli.Outcome(0, "[grace]\ngrace\n", ""));
    }

    Files.writeString(
        project.resolve("Crash.java"),
        "void main() { dev.varve.crashtest.CrashTest.withSeed(1).crashes(2).simulate().requireClean(); }");
    Path crashTest =
        repository
            .varve()
            .resolve("varve-crash-test/%1$s/varve-crash-test-%1$s.jar".formatted(version));
    succeed(
        project,
        java,
        "--enable-native-access=ALL-UNNAMED",
        "-cp",
        jars + File.pathSeparator + crashTest,
        "Crash.java");
  }

  private static List<String> entries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }

  private static Cli.Outcome succeed(Path in, Object... command) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(Cli.words(command)).directory(in.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().remove("PMEM_IS_PMEM_FORCE");
    Cli.Outcome outcome = Launcher.finish(builder);
    assertThat(outcome.status()).as(outcome.out() + outcome.err()).isZero();
    return outcome;
  }
}
