package dev.varve.platform;

import java.util.concurrent.atomic.AtomicInteger;

/** Counts the users of a resource, starting with its creator, and frees it after the last. */
public final class RefCount {
  private final AtomicInteger users = new AtomicInteger(1);
  private final Runnable free;

  public RefCount(Runnable free) {
    this.free = free;
  }

  /** Adds a user, unless the resource is already freed. */
  public boolean tryRetain() {
    return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) != 0;
  }

  /** Adds a user on behalf of one that still holds the resource. */
  public void retain() {
    if (!tryRetain()) {
      throw new IllegalStateException("already closed");
    }
  }

  public boolean isAlive() {
    return users.get() > 0;
  }

  public void release() {
    int left = users.decrementAndGet();
    if (left == 0) {
      free.run();
    } else if (left < 0) {
      throw new IllegalStateException("released more often than retained");
    }
  }
}
