package dev.varve.query.standing;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * The edges that have changed since a stack, each chained to the others at its source and at its
 * target.
 */
final class Overlay {
  /** An edge's place in the table and the arrays, with room to grow. */
  static final int BYTES_PER_EDGE = 80;

  static final int NONE = -1;

  private final boolean directed;
  private final Long2IntOpenHashMap places = new Long2IntOpenHashMap();

  /** Source and target of each edge, and then the next edge at either. */
  private int[] links = {};

  /** NaN if the edge is removed. */
  private double[] weights = {};

  /** For each id, its newest edge as a source and as a target, counted from 1. */
  private int[] heads = {};

  Overlay(boolean directed) {
    this.directed = directed;
    places.defaultReturnValue(NONE);
  }

  int size() {
    return places.size();
  }

  /** Returns the place of an edge, or {@link #NONE}. */
  int find(int source, int target) {
    return places.get(key(source, target));
  }

  /** Returns the place of an edge, which is {@link #size} less one if it is new. */
  int findOrAdd(int source, int target) {
    int next = places.size();
    int place = places.putIfAbsent(key(source, target), next);
    if (place != NONE) {
      return place;
    }
    links = IntArrays.grow(links, 4 * next + 4);
    weights = DoubleArrays.grow(weights, next + 1);
    heads = IntArrays.grow(heads, 2 * Math.max(source, target) + 2);
    link(next, 0, source);
    link(next, 1, target);
    return next;
  }

  void setWeight(int place, double weight) {
    weights[place] = weight;
  }

  double weight(int place) {
    return weights[place];
  }

  /** Returns an edge's source for the side 0, and its target for the side 1. */
  int end(int place, int side) {
    return links[4 * place + side];
  }

  /** Returns the first edge that has a vertex on that side, or {@link #NONE}. */
  int first(int id, int side) {
    return 2L * id < heads.length - 1 ? heads[2 * id + side] - 1 : NONE;
  }

  int next(int place, int side) {
    return links[4 * place + 2 + side];
  }

  private void link(int place, int side, int id) {
    links[4 * place + side] = id;
    links[4 * place + 2 + side] = first(id, side);
    heads[2 * id + side] = place + 1;
  }

  private long key(int source, int target) {
    return directed || source <= target
        ? (long) source << Integer.SIZE | target
        : (long) target << Integer.SIZE | source;
  }
}
