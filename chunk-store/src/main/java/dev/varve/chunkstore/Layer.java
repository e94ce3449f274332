package dev.varve.chunkstore;

import dev.varve.chunkstore.events.EventSource;
import dev.varve.chunkstore.history.History;

/**
 * Some consecutive commits that are in no stack: a spill, or a generation of the hot tiers. It has
 * events if the store keeps time, and else edges.
 */
public interface Layer {
  /** Returns the records of its edges, by id. */
  History edges();

  EventSource events();
}
