package dev.varve;

import dev.varve.core.BadInputException;
import dev.varve.core.Limits;
import dev.varve.core.Order;
import dev.varve.core.internal.KeyText;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to take a snapshot. Each method returns changed options and leaves these as they are. */
public final class SnapshotOptions {
  private final String name;
  private final boolean full;
  private final @Nullable Order order;

  private final @Nullable Boolean compress;

  private SnapshotOptions(
      String name, boolean full, @Nullable Order order, @Nullable Boolean compress) {
    this.compress = compress;
    this.name = name;
    this.full = full;
    this.order = order;
  }

  /** Returns the options for a snapshot without a name that writes only what has changed. */
  public static SnapshotOptions defaults() {
    return new SnapshotOptions("", false, null, null);
  }

  /**
   * Keeps the snapshot until it is dropped. The name is not a number, since those mean versions.
   */
  public SnapshotOptions name(String name) {
    KeyText.requireWellFormed(name);
    if (name.isBlank()
        || name.length() > Limits.MAX_NAME_LENGTH
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException(
          "a snapshot's name has 1 to " + Limits.MAX_NAME_LENGTH + " printable characters");
    }
    if (KeyText.isInteger(name)) {
      throw new BadInputException(
          "'" + name + "' would be taken for a version; put a letter in the snapshot's name");
    }
    return new SnapshotOptions(name, full, order, compress);
  }

  /** Returns the name. */
  public Optional<String> name() {
    return name.isEmpty() ? Optional.empty() : Optional.of(name);
  }

  /** Merges all runs into one. */
  public SnapshotOptions full(boolean full) {
    return new SnapshotOptions(name, full, order, compress);
  }

  /** Tells whether all runs are merged into one. */
  public boolean full() {
    return full;
  }

  /**
   * Rewrites the graph in this order, unless it has it already, and keeps to it in later merges.
   * {@link Order#AUTO} leaves the order as it is, except in a {@link #full} snapshot: there it
   * hands the choice back to Varve, which is how a store starts.
   */
  public SnapshotOptions order(Order order) {
    return new SnapshotOptions(name, full, order, compress);
  }

  /** Returns the order that the store is to keep from now on; nothing if that stays as it is. */
  public Optional<Order> order() {
    return Optional.ofNullable(order).filter(given -> full || given != Order.AUTO);
  }

  /**
   * Rewrites the graph compressed, or plain, unless it is so already. Later merges keep to that.
   */
  public SnapshotOptions compress(boolean compress) {
    return new SnapshotOptions(name, full, order, compress);
  }

  /** Returns whether the graph is to be compressed; nothing if it stays as it is. */
  public Optional<Boolean> compress() {
    return Optional.ofNullable(compress);
  }
}
