package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.cli.process.ExitStatus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashTestCommandTest {
  @TempDir Path directory;

  @Tag("slow")
  @Test
  void aSeedGivesTheSameReportInAnotherProcess() throws Exception {
    Object[] command = {"crash-test", "--seed", 5, "--crashes", 30, "--json"};
    Map<String, Object> here = Cli.json(Cli.run(command).ok().out());
    Cli.Outcome launched = Launcher.install(directory).run(command).ok();
    Map<String, Object> there = Cli.json(launched.out());

    assertThat(launched.err()).isEmpty();
    assertThat(here).containsEntry("crashes", "30").containsEntry("failures", "0");
    here.remove("seconds");
    there.remove("seconds");
    assertThat(there).isEqualTo(here);
  }

  @Tag("slow")
  @Test
  void realKillsLeaveTheDirectoryAsItWas() throws Exception {
    Path device = Files.createDirectory(directory.resolve("device"));
    Path mine = Files.writeString(device.resolve("mine"), "not the tester's");

    Cli.Outcome outcome =
        Launcher.install(directory.resolve("home"))
            .run("crash-test", "--dir", device, "--crashes", 2, "--medium", "file");

    assertThat(outcome.ok().out()).contains("failures  0", "media     file 2", "kill 2");
    assertThat(device.toFile().list()).containsExactly("mine");
    assertThat(mine).hasContent("not the tester's");
  }

  @Test
  void wrongUsageIsRefused() throws Exception {
    Path file = Files.createFile(directory.resolve("file"));
    Cli.run("crash-test", "--crashes", 0).fails(ExitStatus.BAD_INPUT, "--crashes");
    Cli.run("crash-test", "--dir", file).fails(ExitStatus.BAD_INPUT, file.toString());
  }
}
