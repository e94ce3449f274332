package dev.varve.chunkstore.order;

import dev.varve.core.Order;
import dev.varve.platform.memory.Records;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.SplittableRandom;

/**
 * What {@link Order#AUTO} means for one graph. A few small clusters are grown breadth-first. If
 * they keep clearly more of their edges inside than chance would, numbering the graph by clusters
 * saves cache misses. If not, the best that an order can do is to keep the hubs together.
 */
public final class OrderChoice {

  private static final int SAMPLES = 12;
  private static final int VERTICES_PER_SAMPLE = 512;
  private static final int RECORDS_PER_SAMPLE = 1 << 14;

  /** A longer list belongs to a hub, whose neighbours are in every cluster. */
  private static final int LONGEST_LIST = 1 << 11;

  /** Random and Kronecker graphs stay below half of this; roads, webs and friendships far above. */
  private static final double CLUSTERED = 0.13;

  /** The state of so few vertices is in the cache in any order. */
  private static final int FEW_VERTICES = 1 << 13;

  private final Neighborhoods graph;
  private final RecordCounts counts;

  private long read;

  /** The records that were read and stay in their cluster, less those that would by chance. */
  private double inside;

  private OrderChoice(Neighborhoods graph, RecordCounts counts) {
    this.graph = graph;
    this.counts = counts;
  }

  public static Order of(Neighborhoods graph, RecordCounts counts, int ids) {
    if (ids <= FEW_VERTICES) {
      return Order.DEGREE;
    }
    OrderChoice choice = new OrderChoice(graph, counts);
    SplittableRandom random = new SplittableRandom(ids);
    // Small components give few records, so it takes more of them.
    for (int tries = 0;
        tries < SAMPLES
            || (tries < SAMPLES * VERTICES_PER_SAMPLE && choice.read < RECORDS_PER_SAMPLE);
        tries++) {
      choice.sample(random.nextInt(ids));
    }
    return choice.inside > CLUSTERED * choice.read ? Order.LOCALITY : Order.DEGREE;
  }

  private void sample(int seed) {
    IntArrayList cluster = IntArrayList.of(seed);
    IntSet members = new IntOpenHashSet(cluster);
    long volume = counts.degree(seed);
    int records = 0;
    for (int next = 0; next < cluster.size() && records < RECORDS_PER_SAMPLE; next++) {
      if (counts.degree(cluster.getInt(next)) > LONGEST_LIST) {
        continue;
      }
      Records list = graph.of(cluster.getInt(next));
      for (int i = 0; i < list.size(); i++) {
        int neighbor = list.neighbor(i);
        if (cluster.size() < VERTICES_PER_SAMPLE && members.add(neighbor)) {
          cluster.add(neighbor);
          volume += counts.degree(neighbor);
        }
        inside += members.contains(neighbor) ? 1 : 0;
      }
      records += list.size();
    }
    read += records;
    inside -= (double) records * volume / Math.max(1, counts.total());
  }
}
