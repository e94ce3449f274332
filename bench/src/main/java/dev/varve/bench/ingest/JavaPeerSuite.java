package dev.varve.bench.ingest;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.VectorMemTableConfig;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * What a Java team would otherwise use. They are slow enough that all get the first eighth of the
 * stream.
 */
public final class JavaPeerSuite {
  private static final Map<String, String> PEERS =
      new TreeMap<>(
          Map.of(
              "skiplist",
              "RocksDB, durable and readable",
              "vector",
              "RocksDB, durable, with its bulk-load memtable",
              "jgrapht",
              "JGraphT, in memory"));

  private JavaPeerSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    long edges = EdgeFiles.count(lab.kron22()) / 8;
    Path stream = EdgeFiles.write(lab.input("start.bin"), EdgeFiles.read(lab.kron22(), edges));
    Figures varve = new Figures();
    Figures peers = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      new Ingests(lab).command(varve, stream, "file");
      for (String peer : PEERS.keySet()) {
        ProcessBuilder run =
            lab.java(JavaPeerSuite.class, peer, stream, lab.onDisk(), lab.threads());
        // A graph of objects needs a large heap, and a collector that uses all processors.
        run.command().removeIf(flag -> flag.startsWith("-Xm") || flag.endsWith("SerialGC"));
        run.command()
            .addAll(
                1,
                List.of(
                    "-XX:+UseParallelGC",
                    "-XX:InitialRAMPercentage=40",
                    "-XX:MaxRAMPercentage=40",
                    "-XX:+UseTransparentHugePages"));
        peers.add(Child.run(run));
        lab.clean();
      }
    }
    table.row("Varve on `file`, " + edges + " edges", varve.rate((double) edges, "seconds"), "");
    PEERS.forEach(
        (peer, name) ->
            table.row(
                name,
                peers.rate((double) edges, peer),
                "Varve is " + peers.ratio(peer, varve, "seconds") + " × as fast"));
  }

  /**
   * One trial. Takes the peer, the stream, a directory and threads. Reading the stream is not
   * timed.
   */
  public static void main(String[] arguments) throws IOException, RocksDBException {
    long[] edges = EdgeFiles.read(Path.of(arguments[1]));
    RocksDB.loadLibrary();
    double seconds =
        arguments[0].equals("jgrapht")
            ? jgrapht(edges)
            : rocksDb(
                edges, arguments[2], Integer.parseInt(arguments[3]), arguments[0].equals("vector"));
    Figures.print(arguments[0], seconds);
  }

  private static double jgrapht(long[] edges) {
    long start = System.nanoTime();
    Graph<Integer, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    for (long edge : edges) {
      Integer source = (int) EdgeFiles.source(edge);
      Integer target = (int) EdgeFiles.target(edge);
      graph.addVertex(source);
      graph.addVertex(target);
      graph.addEdge(source, target);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  /**
   * One key for each direction of an edge, in sorted and synced batches of Varve's size, from all
   * threads.
   */
  private static double rocksDb(long[] edges, String directory, int threads, boolean bulk)
      throws RocksDBException {
    try (Options options =
            new Options()
                .setCreateIfMissing(true)
                .setIncreaseParallelism(threads)
                .setWriteBufferSize(256 << 20)
                .setMaxWriteBufferNumber(4)
                .setCompressionType(CompressionType.NO_COMPRESSION);
        WriteOptions synced =
            new WriteOptions().setSync(true).setMemtableInsertHintPerBatch(!bulk)) {
      if (bulk) {
        options
            .setAllowConcurrentMemtableWrite(false)
            .setMemTableConfig(new VectorMemTableConfig());
      }
      long start = System.nanoTime();
      try (RocksDB db = RocksDB.open(options, directory)) {
        IntStream.range(0, Math.ceilDiv(edges.length, EdgeStream.BATCH))
            .parallel()
            .forEach(
                i ->
                    write(
                        db,
                        synced,
                        Arrays.copyOfRange(
                            edges,
                            i * EdgeStream.BATCH,
                            Math.min(edges.length, (i + 1) * EdgeStream.BATCH))));
        return (System.nanoTime() - start) / 1e9;
      }
    }
  }

  private static void write(RocksDB db, WriteOptions options, long[] edges) {
    ByteBuffer key = ByteBuffer.allocateDirect(1 + Long.BYTES);
    ByteBuffer nothing = ByteBuffer.allocateDirect(0);
    try (WriteBatch batch = new WriteBatch()) {
      for (byte direction = 0; direction < 2; direction++) {
        Arrays.setAll(edges, i -> Long.rotateLeft(edges[i], 32));
        Arrays.sort(edges);
        for (long edge : edges) {
          batch.put(key.clear().put(direction).putLong(edge).flip(), nothing);
        }
      }
      db.write(options, batch);
    } catch (RocksDBException e) {
      throw new IllegalStateException("RocksDB refused a batch", e);
    }
  }
}
