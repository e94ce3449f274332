package dev.varve.platform.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryLimitTest {
  @TempDir Path root;

  @BeforeEach
  void machine() throws IOException {
    write("proc/meminfo", "MemTotal:        1000 kB\nMemFree: 5 kB\n");
  }

  @Test
  void withoutGroupsItIsTheMachines() {
    assertThat(MemoryLimit.read(root)).isEqualTo(1_024_000);
  }

  @Test
  void theLeastLimitOnThePathCounts() throws IOException {
    write("proc/self/cgroup", "0::/system.slice/varve.service/main\n");
    write(
        "proc/self/mountinfo",
        "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    write("sys/fs/cgroup/system.slice/memory.max", "900000\n");
    write("sys/fs/cgroup/system.slice/varve.service/memory.max", "500000\n");
    write("sys/fs/cgroup/system.slice/varve.service/main/memory.max", "max\n");
    write("sys/fs/cgroup/system.slice/other.service/memory.max", "1\n");

    assertThat(MemoryLimit.read(root)).isEqualTo(500_000);
  }

  @ParameterizedTest
  @CsvSource({"/, docker/abc/job", "/docker/abc, job"})
  void version1IsReadWhereverItsHierarchyIsMounted(String mounted, String below)
      throws IOException {
    write("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/docker/abc/job\n0::/\n");
    write(
        "proc/self/mountinfo",
        "31 24 0:27 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n32 24 0:28 "
            + mounted
            + " /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n");
    write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    write("sys/fs/cgroup/memory/" + below + "/memory.limit_in_bytes", "300000\n");

    assertThat(MemoryLimit.read(root)).isEqualTo(300_000);
  }

  private void write(String file, String text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text);
  }
}
