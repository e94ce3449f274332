package dev.varve.query.loops;

import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Workers;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/**
 * Blaze's gather threads. Each owns some of the bin numbers, so it takes no lock. A scatter thread
 * trades a full bin for a spare one, and waits only if the gatherers have all of those.
 */
final class GatherThreads implements Gathering {
  private record Delivery(Bin bin, int size, boolean last) {}

  private final int bins;
  private final Workers workers;
  private final List<Channel<Delivery>> inboxes;
  private final List<FrontierBuilder.Part> parts;
  private final Channel<Bin> spare = new Channel<>();
  private final Delivery end;

  GatherThreads(int count, int bins, FrontierBuilder next) {
    this.bins = bins;
    workers = new Workers("varve-gather", count, Node.ANY);
    inboxes = Stream.generate(Channel<Delivery>::new).limit(count).toList();
    parts = Stream.generate(next::newPart).limit(count).toList();
    Stream.generate(() -> new Bin(bins)).limit(2L * bins).forEach(spare::put);
    end = new Delivery(new Bin(bins), 0, true);
  }

  @Override
  public int bins() {
    return bins;
  }

  @Override
  public void during(EdgeRound round, Runnable scatter) {
    Throwable[] failures = new Throwable[inboxes.size()];
    Workers.Job job = workers.start(inboxes.size(), (_, own) -> gather(round, own, failures));
    try {
      scatter.run();
    } finally {
      inboxes.forEach(inbox -> inbox.put(end));
      job.join();
    }
    for (Throwable failure : failures) {
      if (failure instanceof RuntimeException e) {
        throw e;
      } else if (failure instanceof Error e) {
        throw e;
      }
    }
  }

  @Override
  public Bin exchange(int number, Bin full, int size, EdgeRound round, FrontierBuilder.Part next) {
    inboxes.get(number % inboxes.size()).put(new Delivery(full, size, false));
    return spare.take();
  }

  @Override
  public void close() {
    workers.close();
  }

  /** After a failure it still hands bins back, or the scatter threads would wait for ever. */
  private void gather(EdgeRound round, int own, Throwable[] failures) {
    Channel<Delivery> inbox = inboxes.get(own);
    for (Delivery delivery = inbox.take(); !delivery.last; delivery = inbox.take()) {
      try {
        if (failures[own] == null) {
          delivery.bin.gather(delivery.size, round, parts.get(own));
        }
      } catch (RuntimeException | Error e) {
        failures[own] = e;
      }

      spare.put(delivery.bin);
    }
  }

  /** A blocking queue that keeps an interrupt for the caller, to whom it means cancelling. */
  private static final class Channel<T> {
    private final Queue<T> items = new ConcurrentLinkedQueue<>();
    private final Semaphore available = new Semaphore(0);

    void put(T item) {
      items.add(item);
      available.release();
    }

    T take() {
      available.acquireUninterruptibly();
      return items.remove();
    }
  }
}
