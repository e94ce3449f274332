package dev.varve.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.Options;
import dev.varve.Placement;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.buffers.Pool;
import dev.varve.core.Batch;
import dev.varve.query.Algorithm;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs inside the virtual machine, and prints what the kernel and the devices say of a store.
 * Vertex {@code v} has one edge, to {@code v + 1}, whose weight can be found among a device's
 * bytes.
 */
final class NumaProbe {
  static final int VERTICES = 8;

  private NumaProbe() {}

  /** Takes the placement, and the directories of the two arenas. */
  public static void main(String[] args) throws Exception {
    List<Path> devices = List.of(Path.of(args[1]), Path.of(args[2]));
    Options options =
        Options.defaults()
            .placement(Placement.valueOf(args[0].toUpperCase(Locale.ROOT)))
            .pmemDirs(devices)
            .weighted(true)
            .logSize(64 << 10)
            .pmemSize(4 << 20)
            .memory(64 << 20);
    try (Varve store = Varve.open(Path.of("/mnt/ssd", args[0]), options)) {
      System.out.println("medium " + store.status().medium() + " " + store.status().emulated());
      Batch batch = new Batch();
      for (int vertex = 0; vertex < VERTICES; vertex++) {
        batch.addVertex(vertex); // Ids are given in this order, so they equal the keys.
      }
      for (int vertex = 0; vertex < VERTICES; vertex++) {
        batch.add(vertex, (vertex + 1) % VERTICES, weight(vertex));
      }
      store.commit(batch);
      store.bufferAll();
      printPools(store);
      store.flushAll();
      for (Path device : devices) {
        printLists(device);
      }
      store.compact();
      runOnFourThreads(store);
      printThreads();
    }
  }

  /** Each thread waits for the others in its first visit, so that all of them take part. */
  private static void runOnFourThreads(Varve store) {

    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    for (int from = 0; from < 5000; from += 500) {
      Batch some = new Batch();
      IntStream.range(from, from + 500).forEach(some::addVertex);
      store.commit(some);
    }
    Algorithm meet =
        graph -> {
          graph.vertexMap(
              graph.all(),
              _ -> {
                seen.add(Thread.currentThread());
                while (seen.size() < 4) {
                  Thread.onSpinWait();
                }
              });
          return Values.of(graph.ints());
        };
    try (View view = store.view()) {
      view.run(meet, RunOptions.defaults().threads(4)).close();
    }
  }

  private static double weight(int source) {
    return Math.PI + source;
  }

  private static void printPools(Varve store) throws Exception {
    Object pools = store;
    for (String name : List.of("writer", "opening", "hot", "memory", "pools")) {
      Field field = pools.getClass().getDeclaredField(name);
      field.setAccessible(true);
      pools = field.get(pools);
    }
    List<String> mappings = Files.readAllLines(Path.of("/proc/self/numa_maps"));
    int arena = 0;
    for (Object pool : (List<?>) pools) {
      long address = ((Pool) pool).address();
      String mapping =
          mappings.stream()
              .filter(line -> Long.parseUnsignedLong(line, 0, line.indexOf(' '), 16) <= address)
              .toList()
              .getLast();
      System.out.println("pool " + arena++ + mapping.substring(mapping.indexOf(' ')));
    }
  }

  private static void printLists(Path device) throws IOException {
    StringBuilder bytes = new StringBuilder();
    try (Stream<Path> files =
        Files.find(device, 2, (file, _) -> file.getFileName().toString().startsWith("arena-"))) {
      for (Path file : files.toList()) {
        bytes.append(Files.readString(file, ISO_8859_1));
      }
    }
    List<Integer> out = new ArrayList<>();
    List<Integer> in = new ArrayList<>();
    for (int vertex = 0; vertex < VERTICES; vertex++) {
      int before = Math.floorMod(vertex - 1, VERTICES);
      if (bytes.indexOf(record((vertex + 1) % VERTICES, weight(vertex))) >= 0) {
        out.add(vertex);
      }
      if (bytes.indexOf(record(before, weight(before))) >= 0) {
        in.add(vertex);
      }
    }
    System.out.println("lists " + device.getParent() + " out " + out + " in " + in);
  }

  private static String record(int neighbor, double weight) {
    ByteBuffer record = ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN);
    return new String(record.putInt(neighbor).putDouble(weight).array(), ISO_8859_1);
  }

  private static void printThreads() throws IOException {
    try (Stream<Path> tasks = Files.list(Path.of("/proc/self/task"))) {
      for (Path task : tasks.toList()) {
        try {
          String name = Files.readString(task.resolve("comm")).strip();
          String stat = Files.readString(task.resolve("stat"));
          String lastCpu = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[36];
          String allowed =
              Files.readString(task.resolve("status"))
                  .replaceAll("(?s).*Cpus_allowed_list:\\s*(\\S+).*", "$1");
          System.out.println("thread " + name + " allowed " + allowed + " on " + lastCpu);
        } catch (NoSuchFileException e) {
          // One of the JVM's own threads has ended meanwhile.
        }
      }
    }
  }
}
