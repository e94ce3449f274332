package dev.varve.query.disk;

import static dev.varve.platform.memory.Memory.PAGE;

import dev.varve.chunkstore.Stripe;
import dev.varve.platform.DiskFile;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Memory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One buffer's worth of reads. Lists are placed in the order in which they lie on disk: in a chunk
 * buffer if that holds or takes their chunk, and otherwise here. Neighbouring pages are one
 * request.
 */
public final class Load {
  /** Bytes {@code from} to {@code to} of a stripe, and where they and their weights go. */
  private static final class Request {
    final CachedStripe cached;
    final long from;
    final long address;
    final long weights;
    long to;

    Request(CachedStripe cached, long from, long to, long address, long weights) {
      this.cached = cached;
      this.from = from;
      this.to = to;
      this.address = address;
      this.weights = weights;
    }
  }

  private record Admission(ChunkBuffer buffer, int slot) {}

  /** Where the weights of the list that was placed last will be, or 0. */
  long weights;

  private final DirectReader reader;
  private final int worker;
  private final int number;
  private final long buffer;
  private final int capacity;
  private final boolean weighted;
  private final List<Request> requests = new ArrayList<>();
  private final List<Admission> admissions = new ArrayList<>();
  private long used;
  private long requested;
  private boolean queued;

  /** The range that was found or requested last, in which the next list usually lies too. */
  private @Nullable Request recent;

  Load(DirectReader reader, int worker, int number) {
    this.reader = reader;
    this.worker = worker;
    this.number = number;
    buffer = reader.buffer(worker, number);
    capacity = reader.depth.loadBytes();
    weighted = reader.depth.weighted();
  }

  /** Returns the bytes of the pages that a range touches. */
  static long span(long offset, long bytes) {
    return Memory.align(offset + bytes, PAGE) - (offset & -PAGE);
  }

  /** Tells whether a list can be placed, and enough is not on its way already. */
  boolean takes(long offset, long bytes) {
    return requested == 0 || requested + span(offset, bytes) <= capacity;
  }

  /** Returns where a list will be after {@link #await}. The caller sees to it that it fits. */
  long place(CachedStripe cached, long offset, long bytes) {
    Request range = recent;
    if (range == null
        || range.cached != cached
        || offset < range.from
        || offset + bytes > range.to) {
      range = inChunkBuffer(cached, offset);
      range = range != null ? range : inOwnBuffer(cached, offset, bytes);
      recent = range;
    }
    weights = weighted ? range.weights + 2 * (offset - range.from) : 0;
    return range.address + offset - range.from;
  }

  /** Makes a range of any file the whole of this load, and returns where it will be. */
  public long read(DiskFile file, long position, int bytes) {
    reader.read(worker, number, file, position, buffer, (int) Memory.align(bytes, PAGE));
    queued = true;
    return buffer;
  }

  /** Goes on from a load that is consumed before this one, and may be reader the next chunk. */
  void follow(Load earlier) {
    recent = earlier.recent != null && !earlier.isOwn(earlier.recent) ? earlier.recent : null;
  }

  void submit() {
    for (Request request : requests) {
      Stripe stripe = request.cached.stripe;
      int bytes = (int) (request.to - request.from);
      read(request, stripe.offset() + request.from, request.address, bytes);
      if (weighted) {
        read(request, stripe.weightsOffset() + 2 * request.from, request.weights, 2 * bytes);
      }
    }
    queued |= !requests.isEmpty();
    if (queued) {
      reader.queue(worker).submit();
    }
  }

  /** Waits for the bytes and checks them. They stay until something else is placed. */
  void await() {
    if (queued) {
      queued = false;
      reader.queue(worker).await(number);
    }
    for (Request request : requests) {
      Stripe stripe = request.cached.stripe;
      long bytes = request.to - request.from;
      file(request).check(stripe.offset() + request.from, request.address, bytes);
      if (weighted) {
        file(request).check(stripe.weightsOffset() + 2 * request.from, request.weights, 2 * bytes);
      }
    }
    admissions.forEach(admission -> admission.buffer.publish(admission.slot));
    admissions.clear();
    requests.clear();
    recent = null;
    used = 0;
    requested = 0;
  }

  private @Nullable Request inChunkBuffer(CachedStripe cached, long offset) {
    ChunkBuffer chunks = cached.buffer;
    if (chunks == null) {
      return null;
    }
    int chunk = (int) (offset / chunks.chunkBytes);
    int found = chunks.find(cached.table, chunk);
    int slot = found >= 0 ? found : chunks.admit(cached.table, chunk);
    if (slot < 0) {
      return null;
    }
    long from = (long) chunk * chunks.chunkBytes;
    long to = Math.min(cached.stripe.bytes(), from + chunks.chunkBytes);
    if (found >= 0) {
      return new Request(cached, from, to, chunks.address(slot), chunks.weights(slot));
    }
    admissions.add(new Admission(chunks, slot));
    return request(cached, from, to, chunks.address(slot), chunks.weights(slot));
  }

  private Request inOwnBuffer(CachedStripe cached, long offset, long bytes) {
    long from = offset & -PAGE;
    long to = from + span(offset, bytes);
    Request last = recent;
    if (last != null
        && last.cached == cached
        && isOwn(last)
        && from >= last.from
        && from < last.to) {
      from = last.to;
    }
    if (used + to - from > capacity) {
      throw new IllegalStateException("a load is too small for its lists");
    }
    Request request = request(cached, from, to, buffer + used, buffer + capacity + 2 * used);
    used += to - from;
    return request;
  }

  /** Lengthens the last request if this one continues it, on disk and in memory. */
  private Request request(CachedStripe cached, long from, long to, long address, long weightsAt) {
    requested += to - from;
    Request last = requests.isEmpty() ? null : requests.getLast();
    if (last != null
        && last.cached == cached
        && last.to == from
        && last.address + from - last.from == address
        && last.weights + 2 * (from - last.from) == weightsAt) {
      last.to = to;
      return last;
    }
    requests.add(new Request(cached, from, to, address, weightsAt));
    return requests.getLast();
  }

  private boolean isOwn(Request request) {
    return request.address >= buffer && request.address < buffer + capacity;
  }

  private void read(Request request, long offset, long address, int bytes) {
    reader.read(worker, number, file(request).file(), FileHeader.BYTES + offset, address, bytes);
  }

  private static CheckedFile file(Request request) {
    return request.cached.layer.lists.file(request.cached.stripe);
  }
}
