package dev.varve.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.SequencedSet;

/**
 * Counts what a BFS would read from a plain CSR through 4 KiB pages and an LRU cache. The baseline
 * has it easy: its offsets cost no memory, and it takes each frontier in the order of the file.
 */
final class PagedCsr {
  private static final int PAGE = 4096;
  private static final int PER_PAGE = PAGE / Integer.BYTES;

  private final int[] offsets;
  private final int[] targets;

  private PagedCsr(long[] edges) {
    long last =
        Arrays.stream(edges)
            .map(e -> Math.max(EdgeFiles.source(e), EdgeFiles.target(e)))
            .max()
            .orElse(0);
    offsets = new int[(int) last + 2];
    targets = new int[edges.length];
    for (long edge : edges) {
      offsets[(int) EdgeFiles.source(edge)]++;
    }
    Arrays.parallelPrefix(offsets, Integer::sum);
    for (long edge : edges) {
      targets[--offsets[(int) EdgeFiles.source(edge)]] = (int) EdgeFiles.target(edge);
    }
  }

  /** Takes the stream, the source and the size of the cache. */
  public static void main(String[] arguments) throws IOException {
    PagedCsr graph = new PagedCsr(EdgeFiles.read(Path.of(arguments[0])));
    long misses = graph.misses(Integer.parseInt(arguments[1]), Long.parseLong(arguments[2]) / PAGE);
    Figures.print("read", (double) (misses * PAGE));
  }

  private long misses(int source, long capacity) {
    SequencedSet<Integer> cache = new LinkedHashSet<>();
    BitSet seen = new BitSet();
    BitSet frontier = new BitSet();
    frontier.set(source);
    long misses = 0;
    while (!frontier.isEmpty()) {
      seen.or(frontier);
      BitSet next = new BitSet();
      int page = -1;
      for (int v = frontier.nextSetBit(0); v >= 0; v = frontier.nextSetBit(v + 1)) {
        for (int at = offsets[v]; at < offsets[v + 1]; at++) {
          next.set(targets[at]);
          if (at / PER_PAGE != page) {
            page = at / PER_PAGE;
            misses += cache.remove(page) ? 0 : 1;
            cache.addLast(page);
            if (cache.size() > capacity) {
              cache.removeFirst();
            }
          }
        }
      }
      next.andNot(seen);
      frontier = next;
    }
    return misses;
  }
}
