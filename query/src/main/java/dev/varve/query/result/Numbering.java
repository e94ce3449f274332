package dev.varve.query.result;

import dev.varve.chunkstore.Ranking;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.keys.KeyView;
import dev.varve.query.state.VertexSet;
import java.util.Random;

/** Which ranks are vertices, and which keys they have. */
public record Numbering(KeyView keys, Ranking ranking, int bound) {
  public int vertex(Key key) {
    int id = keys.id(key);
    if (id < 0) {
      throw NotFoundException.vertex(key);
    }
    return ranking.rank(id);
  }

  /** Returns all ranks but the holes that removed vertices have left. */
  public VertexSet all(Object owner) {
    VertexSet full = VertexSet.full(owner, bound);
    if (keys.vertexCount() == bound) {
      return full;
    }
    long[] bits = VertexSet.bitmap(bound);
    for (int id = keys.next(0); id >= 0; id = keys.next(id + 1)) {
      int rank = ranking.rank(id);
      bits[rank >>> 6] |= 1L << rank;
    }
    return full.ofBits(bits, keys.vertexCount()).toDense();
  }

  /** Draws by id, which the order of a snapshot does not change (Knuth's algorithm S). */
  public int[] sample(int count, long seed) {
    if (count < 0) {
      throw new IllegalArgumentException("cannot draw " + count + " vertices");
    }
    Random random = new Random(seed);
    int[] drawn = new int[Math.min(count, keys.vertexCount())];
    for (int id = keys.next(0), left = keys.vertexCount(), size = 0;
        size < drawn.length;
        id = keys.next(id + 1)) {
      if (random.nextInt(left--) < drawn.length - size) {
        drawn[size++] = ranking.rank(id);
      }
    }
    return drawn;
  }
}
