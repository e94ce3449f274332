package dev.varve.crashtest.model;

import java.util.ArrayList;
import java.util.List;

/** The versions that the next opening of a store may rightly have. */
public final class ModelHistory {
  private final boolean commitsAreDurable;

  /** The commits after {@link #opened}: those that were acknowledged, then those in doubt. */
  private final List<Change> changes = new ArrayList<>();

  private final ModelGraph opened;
  private long acknowledged;
  private long promised;

  public ModelHistory(ModelGraph empty, boolean commitsAreDurable) {
    this.commitsAreDurable = commitsAreDurable;
    opened = empty;
  }

  public long acknowledged() {
    return acknowledged;
  }

  /** Tells whether {@link #at} still knows a version. */
  public boolean knows(long version) {
    return version >= opened.version();
  }

  public void acknowledge(Change change, long version) {
    if (latest() > acknowledged) {
      throw new Violation("commit " + version + " was acknowledged after the store had failed");
    }
    Violation.requireEqual(version, acknowledged + 1, "the version of a commit");
    changes.add(change);
    acknowledged = version;
    promised = commitsAreDurable ? version : promised;
  }

  /** Adds a commit that failed in a way that leaves open whether it is stored. */
  public void doubt(Change change) {
    changes.add(change);
  }

  /** Notes a call after which all that is acknowledged is durable, on every medium. */
  public void promiseAll() {
    promised = acknowledged;
  }

  /** Returns the graph at a version that is no older than the last opening. */
  public ModelGraph at(long version) {
    ModelGraph graph = opened.copy();
    changes.subList(0, (int) (version - opened.version())).forEach(graph::apply);
    return graph;
  }

  /** Fails if a store that was closed or has crashed may not be at {@code version}. */
  public void requireAllowed(long version) {
    if (version < promised) {
      throw new Violation(
          "the store is at version " + version + ", but " + promised + " was promised durable");
    }
    if (version > latest()) {
      throw new Violation(
          "the store is at version " + version + ", but only " + latest() + " were committed");
    }
  }

  /** Goes on from an opening, and returns its graph. What it has, every later one must have. */
  public ModelGraph reopen(long version) {
    requireAllowed(version);
    changes.subList(0, (int) (version - opened.version())).forEach(opened::apply);
    changes.clear();
    acknowledged = version;
    promised = version;
    return opened;
  }

  private long latest() {
    return opened.version() + changes.size();
  }
}
