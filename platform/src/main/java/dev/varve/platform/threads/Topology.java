package dev.varve.platform.threads;

import dev.varve.platform.linux.Native;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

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

  /**
   * Reads {@code sys} and {@code proc} under {@code root}, leaving out what the cpuset forbids. The
   * processors of a node without usable memory serve the nearest node that has some.
   */
  static Topology read(Path root) {
    try {
      Path directory = root.resolve("sys/devices/system/node");
      BitSet online = parseList(Files.readString(directory.resolve("online")));
      if (online.cardinality() < 2) {
        return UNIFORM;
      }
      List<String> status = Files.readAllLines(root.resolve("proc/self/status"));
      BitSet withMemory = (BitSet) online.clone();
      field(status, "Mems_allowed_list:").ifPresent(withMemory::and);
      if (Files.exists(directory.resolve("has_memory"))) {
        withMemory.and(parseList(Files.readString(directory.resolve("has_memory"))));
      }
      Map<Integer, BitSet> cpusByNode = new TreeMap<>();
      for (int id = online.nextSetBit(0);
          id >= 0 && !withMemory.isEmpty();
          id = online.nextSetBit(id + 1)) {
        Path node = directory.resolve("node" + id);
        BitSet cpus = parseList(Files.readString(node.resolve("cpulist")));
        field(status, "Cpus_allowed_list:").ifPresent(cpus::and);
        if (!cpus.isEmpty()) {
          int served = withMemory.get(id) ? id : nearest(node, online, withMemory);
          cpusByNode.computeIfAbsent(served, _ -> new BitSet()).or(cpus);
        }
      }
      return new Topology(
          root,
          cpusByNode.entrySet().stream()
              .map(each -> new Node(each.getKey(), each.getValue()))
              .toList());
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

  /**
   * Returns the candidate that is nearest to a node. The kernel gives a distance for each online
   * one.
   */
  private static int nearest(Path node, BitSet online, BitSet candidates) throws IOException {
    Path file = node.resolve("distance");
    String[] distances =
        Files.exists(file) ? Files.readString(file).strip().split(" +", -1) : new String[0];
    return candidates.stream()
        .boxed()
        .min(
            Comparator.comparingInt(
                id -> {
                  int place = online.get(0, id).cardinality();
                  return place < distances.length
                      ? Integer.parseInt(distances[place])
                      : Integer.MAX_VALUE;
                }))
        .orElseThrow();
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
