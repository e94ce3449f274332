package dev.varve.platform.threads;

import dev.varve.platform.linux.Native;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The NUMA nodes that this process may use, as the kernel reports them. */
public final class Topology {
  /** A machine with nothing to bind to. */
  public static final Topology UNIFORM = new Topology(Path.of("/"), List.of());

  private final Path root;
  private final List<Node> nodes;

  private Topology(Path root, List<Node> nodes) {
    this.root = root;
    this.nodes = nodes;
  }

  /** Reads this machine's topology. */
  public static Topology detect() {
    Topology topology = Native.AVAILABLE ? read(Path.of("/")) : UNIFORM;
    topology.nodes.forEach(Node::probe);
    return topology;
  }

  /** Reads {@code sys} and {@code proc} under {@code root}, leaving out what the cpuset forbids. */
  static Topology read(Path root) {
    try {
      Path directory = root.resolve("sys/devices/system/node");
      BitSet online = parseList(Files.readString(directory.resolve("online")));
      if (online.cardinality() < 2) {
        return UNIFORM;
      }
      List<String> status = Files.readAllLines(root.resolve("proc/self/status"));
      field(status, "Mems_allowed_list:").ifPresent(online::and);
      List<Node> nodes = new ArrayList<>();
      for (int id = online.nextSetBit(0); id >= 0; id = online.nextSetBit(id + 1)) {
        BitSet cpus = parseList(Files.readString(directory.resolve("node" + id + "/cpulist")));
        field(status, "Cpus_allowed_list:").ifPresent(cpus::and);
        if (!cpus.isEmpty()) {
          nodes.add(new Node(id, cpus));
        }
      }
      return new Topology(root, List.copyOf(nodes));
    } catch (IOException | NumberFormatException e) {
      return UNIFORM;
    }
  }

  /** Returns the usable nodes; none on a machine that has only one. */
  public List<Node> nodes() {
    return nodes;
  }

  /**
   * Returns the node of the device that holds {@code directory}, if the kernel names a usable one.
   */
  public Optional<Node> nodeOf(Path directory) {
    if (nodes.isEmpty()) {
      return Optional.empty();
    }
    try {
      long device = (Long) Files.getAttribute(directory, "unix:dev");
      long major = ((device >>> 8) & 0xfff) | ((device >>> 32) & 0xfffff000L);
      long minor = (device & 0xff) | ((device >>> 12) & 0xffffff00L);
      Path block = root.resolve("sys/dev/block/" + major + ":" + minor).toRealPath();
      // A partition or a namespace takes its node from the nearest device above it.
      for (Path at = block; at != null; at = at.getParent()) {
        if (Files.exists(at.resolve("numa_node"))) {
          int id = Integer.parseInt(Files.readString(at.resolve("numa_node")).strip());
          return nodes.stream().filter(node -> node.id() == id).findFirst();
        }
      }
      return Optional.empty();
    } catch (IOException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  private static Optional<BitSet> field(List<String> status, String name) {
    return status.stream()
        .filter(line -> line.startsWith(name))
        .findFirst()
        .map(line -> parseList(line.substring(name.length())));
  }

  /** Parses the kernel's form for a set of numbers, such as {@code 0-3,8}. */
  private static BitSet parseList(String list) {
    BitSet members = new BitSet();
    for (String range : list.strip().split(",", -1)) {
      if (!range.isEmpty()) {
        int dash = range.indexOf('-');
        int first = Integer.parseInt(dash < 0 ? range : range.substring(0, dash));
        members.set(first, Integer.parseInt(range.substring(dash + 1)) + 1);
      }
    }
    return members;
  }
}
