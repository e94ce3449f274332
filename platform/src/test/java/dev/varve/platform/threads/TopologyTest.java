package dev.varve.platform.threads;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest {
  @TempDir Path root;

  @Test
  void nodesWithoutAllowedProcessorsOrMemoryAreNotBoundTo() throws IOException {
    write("sys/devices/system/node/online", "0-2,4,5\n");
    write("sys/devices/system/node/node0/cpulist", "0-3\n");
    write("sys/devices/system/node/node1/cpulist", "4-7\n");
    write("sys/devices/system/node/node2/cpulist", "\n");
    write("sys/devices/system/node/node4/cpulist", "8,10\n");
    write("sys/devices/system/node/node5/cpulist", "9,11\n");
    write("proc/self/status", "Cpus_allowed_list:\t2-3,8-11\nMems_allowed_list:\t0-4\n");

    assertThat(Topology.read(root).nodes()).extracting(Node::id).containsExactly(0, 4);
  }

  @Test
  void theProcessorsOfANodeWithoutMemoryServeTheNearestOne() throws IOException {
    write("sys/devices/system/node/online", "0,2-4\n");
    write("sys/devices/system/node/has_memory", "0,3\n");
    write("sys/devices/system/node/node0/cpulist", "0\n");
    write("sys/devices/system/node/node2/cpulist", "1-2\n");
    write("sys/devices/system/node/node3/cpulist", "\n");
    write("sys/devices/system/node/node4/cpulist", "3\n");
    write("sys/devices/system/node/node2/distance", "32 10 16 32\n");
    write("sys/devices/system/node/node4/distance", "12 32 32 10\n");
    write("proc/self/status", "");

    assertThat(Topology.read(root).nodes())
        .extracting(node -> node.id() + " " + node.cpus)
        .containsExactly("0 {0, 3}", "3 {1, 2}");
  }

  @Test
  void aMachineWithOneNodeOrNoSysfsBindsNothing() throws IOException {
    assertThat(Topology.read(root).nodes()).isEmpty();
    write("sys/devices/system/node/online", "0\n");
    assertThat(Topology.read(root).nodes()).isEmpty();
  }

  @Test
  void workGoesOnWhereTheKernelRefusesToBind() {
    BitSet absent = new BitSet();
    absent.set(1000);
    Node node = new Node(63, absent);

    node.probe();

    assertThat(node.binds()).isFalse();
    try (Block block = node.allocate(8)) {
      assertThat(Memory.getLong(block.address())).isZero();
    }
  }

  private void write(String file, String text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text);
  }
}
