package dev.varve.query.loops;

import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Workers;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;

/**
 * Blaze's gather threads. Each owns some of the bin numbers, so it takes no lock. A scatter thread
 * trades a full bin for a spare one, and waits only if the gatherers have all of those.
 */
final class GatherThreads implements Gathering {
  private record Delivery(Bin bin, int size, boolean last) {}

  private final int bins;
  private final Workers workers;
  private final List<Queue<Delivery>> inboxes;
  private final List<FrontierBuilder.Part> parts;
  private final Queue<Bin> spare;
  private final Delivery end;

  GatherThreads(int count, int bins, FrontierBuilder next) {
    this.bins = bins;
    workers = new Workers("varve-gather", count, Node.ANY);
    inboxes =
        Stream.<Queue<Delivery>>generate(() -> new MpscUnboundedAtomicArrayQueue<>(2 * bins))
            .limit(count)
            .toList();
    spare = new MpmcAtomicArrayQueue<>(2 * bins);
    parts = Stream.generate(next::newPart).limit(count).toList();
    Stream.generate(() -> new Bin(bins)).limit(2L * bins).forEach(spare::add);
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
      inboxes.forEach(inbox -> inbox.add(end));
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
    // Taking comes first, so that there are never more spare bins than at the start.
    Bin empty = take(spare);
    inboxes.get(number % inboxes.size()).add(new Delivery(full, size, false));
    return empty;
  }

  @Override
  public void close() {
    workers.close();
  }

  /** After a failure it still hands bins back, or the scatter threads would wait for ever. */
  private void gather(EdgeRound round, int own, Throwable[] failures) {
    Queue<Delivery> inbox = inboxes.get(own);
    for (Delivery delivery = take(inbox); !delivery.last; delivery = take(inbox)) {
      try {
        if (failures[own] == null) {
          delivery.bin.gather(delivery.size, round, parts.get(own));
        }
      } catch (RuntimeException | Error e) {
        failures[own] = e;
      }

      spare.add(delivery.bin);
    }
  }

  /** Waits for the next item. An interrupt is kept for the caller, to whom it means cancelling. */
  private static <T> T take(Queue<T> queue) {
    T item = queue.poll();
    if (item == null) {
      IdleStrategy idle = new BackoffIdleStrategy();
      do {
        idle.idle();
        item = queue.poll();
      } while (item == null);
    }
    return item;
  }
}
