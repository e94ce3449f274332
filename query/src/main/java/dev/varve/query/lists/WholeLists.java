package dev.varve.query.lists;

import java.util.Arrays;

/**
 * A batch of vertices with all their lists: one for each direction that is asked for, and in it for
 * each layer from the lowest up. Lists may be empty, and still have their removed edges.
 */
public final class WholeLists {
  public final int[] vertices = new int[ListBatch.CAPACITY];
  public int size;

  /** The lists of each layer, at the places of their vertices. */
  public final ListBatch[] layers;

  final Removals[] removals;
  final int directions;

  /** Takes what is removed from each layer, one direction after the other. */
  public WholeLists(Removals[] removals, int directions) {
    this.removals = removals;
    this.directions = directions;
    layers = new ListBatch[removals.length];
    Arrays.setAll(layers, _ -> new ListBatch(false));
  }

  /** Tells whether a vertex's neighbours are just its list in the first layer. */
  public boolean isPlain(int place) {
    return layers.length == 1 || (directions == 1 && isUntouched(place));
  }

  /** Returns the number of neighbours in all lists. */
  public long records() {
    long records = 0;
    for (ListBatch layer : layers) {
      layer.size = size;
      records += layer.records();
    }
    return records;
  }

  private boolean isUntouched(int place) {
    int above = 0;
    for (int layer = 1; layer < layers.length; layer++) {
      above |= layers[layer].counts[place];
    }
    return above == 0 && !removals[0].touches(vertices[place]);
  }
}
