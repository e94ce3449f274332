package dev.varve.query.leiden;

import dev.varve.query.Graph;

/** The weights from one node, or one cluster, to each group that it has an edge to. */
final class Links {
  private final long[] weights;
  private final int[] groups;
  private int count;
  private double bestGain;

  Links(Graph graph) {
    weights = new long[graph.vertexCount()];
    groups = new int[graph.vertexCount() + 1];
  }

  /**
   * Whether a group is new cannot be predicted, so it is listed in any case, and counted if it is.
   */
  void add(int group, long weight) {
    long before = weights[group];
    groups[count] = group;
    count += (int) ((before - 1) >>> 63);
    weights[group] = before + weight;
  }

  long weightTo(int group) {
    return weights[group];
  }

  /**
   * Returns the group whose modularity gains most from a node, or {@code otherwise} if none gains
   * more than {@code least}. The lowest wins a tie. It then forgets all.
   *
   * @param cost what the node loses for each unit of a group's volume
   */
  int takeBest(long[] volumes, double cost, double least, int otherwise) {
    int best = -1;
    double most = least;
    for (int i = 0; i < count; i++) {
      int group = groups[i];
      double gain = (double) weights[group] - cost * (double) volumes[group];
      weights[group] = 0;
      if (gain > most || (gain == most && group < best)) {
        most = gain;
        best = group;
      }
    }
    count = 0;
    bestGain = most;
    return best < 0 ? otherwise : best;
  }

  /** Returns the gain that {@link #takeBest} has found. */
  double bestGain() {
    return bestGain;
  }

  /** Moves all but the link to itself into the list of a node, whose predecessor has its list. */
  void moveTo(CommunityGraph level, int node) {
    int end = level.start[node];
    for (int i = 0; i < count; i++) {
      int group = groups[i];
      if (group != node) {
        level.set(end++, group, weights[group]);
      }
      weights[group] = 0;
    }
    count = 0;
    level.start[node + 1] = end;
  }
}
