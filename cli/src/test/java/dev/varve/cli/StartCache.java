package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** What the launcher of an unpacked release does about its cache. */
record StartCache(Path release, Path scratch) {

  void check() throws Exception {
    assertThat(caches()).isEmpty();
    assertThat(usesCache("off")).isFalse();
    assertThat(caches()).isEmpty();

    assertThat(usesCache("")).as("the first use does not wait for it").isFalse();
    await(() -> caches().size() == 1 && isIdle());
    assertThat(usesCache("")).isTrue();

    Path cache = caches().getFirst();
    holdsNoMachineCode(cache);
    damage(cache);
    assertThat(usesCache("wait")).as("a damaged cache is made again").isTrue();
  }

  /** Code for one processor is what kills a JVM on another. */
  private void holdsNoMachineCode(Path cache) throws Exception {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    ProcessBuilder jvm =
        new ProcessBuilder(
            Cli.words(
                java,
                "-XX:+UseSerialGC",
                "--enable-native-access=ALL-UNNAMED",
                "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-XX:AOTMode=on",
                "-XX:AOTCache=" + cache,
                "-Xlog:aot+codecache+init=debug",
                "-cp",
                release.resolve("lib/varve-cli.jar"),
                Main.class.getName(),
                "--version"));
    assertThat(Launcher.finish(jvm).ok().out()).contains("AOT Code Cache is empty");
  }

  private static void damage(Path cache) throws IOException {
    byte[] bytes = Files.readAllBytes(cache);
    Arrays.fill(bytes, bytes.length / 8, bytes.length / 2, (byte) 0x55);
    Files.delete(cache);
    Files.write(cache, bytes);
  }

  /** Runs a command, and tells whether its classes came from the cache. */
  private boolean usesCache(String mode) throws Exception {
    ProcessBuilder command =
        new Launcher(release.resolve("bin/varve")).command("--help").directory(scratch.toFile());
    command.environment().put("VARVE_CACHE", mode);
    command.environment().put("JAVA_OPTS", "-Xlog:class+load:file=loaded.txt::filecount=0");
    Cli.Outcome outcome = Launcher.finish(command).ok();
    assertThat(outcome.out()).contains("Usage");
    assertThat(outcome.err()).isEmpty();
    return Files.readString(scratch.resolve("loaded.txt"))
        .contains("dev.varve.cli.output.Console source: shared objects file");
  }

  private List<Path> caches() {
    return files(".aot");
  }

  private boolean isIdle() {
    return files(".work").isEmpty();
  }

  private List<Path> files(String suffix) {
    try (Stream<Path> all = Files.list(release.resolve("lib"))) {
      return all.filter(file -> file.toString().endsWith(suffix)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    for (int polls = 0; !condition.getAsBoolean(); polls++) {
      assertThat(polls).as("tenths of a second without a cache").isLessThan(6000);
      Thread.sleep(100);
    }
  }
}
