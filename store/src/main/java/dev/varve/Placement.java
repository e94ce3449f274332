package dev.varve;

/** How vertices are spread over NUMA nodes. */
public enum Placement {
  /** Each node has both directions of a share of the vertices. */
  SUBGRAPH,
  /** Half the nodes have the out-lists, and the others the in-lists. */
  DIRECTION,
  /** Nothing is bound to a node. */
  NONE
}
