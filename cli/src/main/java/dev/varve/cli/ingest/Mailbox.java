package dev.varve.cli.ingest;

import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/** A queue from any threads to one, which sleeps while it is empty. */
final class Mailbox<T> {

  /** The queue grows by this many places at a time. */
  private static final int CHUNK = 64;

  private final Queue<T> items = new MpscUnboundedAtomicArrayQueue<>(CHUNK);
  private volatile @Nullable Thread owner;

  void add(T item) {
    items.add(item);
    LockSupport.unpark(owner);
  }

  T take() throws InterruptedException {
    owner = Thread.currentThread();
    while (!Thread.interrupted()) {
      T item = items.poll();
      if (item != null) {
        return item;
      }
      LockSupport.park(this);
    }
    throw new InterruptedException();
  }
}
