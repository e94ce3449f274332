package dev.varve.platform;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** Things to be given back in reverse order, for work that acquires many and may fail half-way. */
public final class Resources implements AutoCloseable {
  private Deque<Runnable> releases = new ArrayDeque<>();

  /** Returns {@code resource}, which {@code release} will give back. */
  public <T> T add(T resource, Consumer<? super T> release) {
    releases.push(() -> release.accept(resource));
    return resource;
  }

  /** Hands everything over to a new owner: the work has succeeded. */
  public Resources transfer() {
    Resources owner = new Resources();
    owner.releases = releases;
    releases = new ArrayDeque<>();
    return owner;
  }

  /** Forgets everything, because it has found other owners. */
  public void keep() {
    releases.clear();
  }

  @Override
  public void close() {
    RuntimeException failure = null;
    while (!releases.isEmpty()) {
      try {
        releases.pop().run();
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
