package dev.varve.query.disk;

import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** One buffer's worth of reads, and what is to be done once they have arrived. */
public final class Load {
  final PageRequests neighbors;
  final PageRequests weights;
  private final DirectReader reader;
  private final int worker;
  private final int number;
  private final long buffer;
  private final List<Runnable> consumers = new ArrayList<>();
  private boolean queued;

  Load(DirectReader reader, int worker, int number) {
    this.reader = reader;
    this.worker = worker;
    this.number = number;
    buffer = reader.buffer(worker, number);
    int bytes = reader.depth.loadBytes();
    neighbors = new PageRequests(buffer, bytes);
    weights = new PageRequests(buffer + bytes, reader.depth.bytesPerLoad() - bytes);
  }

  /**
   * Makes a range of any file the whole of this load, and returns where it will be. The caller
   * checks it.
   */
  public long read(CheckedFile file, long offset, int bytes) {
    Objects.checkIndex(bytes - 1, reader.depth.loadBytes());
    reader.read(
        worker,
        number,
        file.file(),
        FileHeader.BYTES + offset,
        buffer,
        (int) Memory.align(bytes, Memory.PAGE));
    queued = true;
    return buffer;
  }

  /** Has something run once the bytes are there and checked. */
  public void then(Runnable consumer) {
    consumers.add(consumer);
  }

  /** Returns how many things wait for it. */
  int waiting() {
    return consumers.size();
  }

  void submit() {
    queued |= neighbors.submit(reader, worker, number);
    queued |= weights.submit(reader, worker, number);
    if (queued) {
      reader.queue(worker).submit();
    }
  }

  /** Waits for the bytes, and runs what waits for them. */
  void consume() {
    if (queued) {
      queued = false;
      reader.queue(worker).await(number);
    }
    neighbors.finish(reader.cache());
    weights.finish(reader.cache());
    consumers.forEach(Runnable::run);
    consumers.clear();
  }
}
