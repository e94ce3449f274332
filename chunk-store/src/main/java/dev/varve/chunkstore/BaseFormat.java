package dev.varve.chunkstore;

import dev.varve.core.Order;

/** How a base run is written. Other runs are small or short-lived, and never compressed. */
public record BaseFormat(Order order, boolean compressed) {
  /** What a new store has. */
  public static final BaseFormat DEFAULT = new BaseFormat(Order.AUTO, false);
}
