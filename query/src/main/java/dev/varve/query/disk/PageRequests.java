package dev.varve.query.disk;

import static dev.varve.platform.memory.Memory.PAGE;

import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Memory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One buffer that is being filled with pages of stripes. Ranges are placed in the order in which
 * they lie on disk, so a page that two of them share is read once, and neighbouring pages are one
 * request.
 */
final class PageRequests {
  /** Pages of a stripe that are to be read to a page of the buffer. */
  private static final class Request {
    final StripePages stripe;
    final int firstPage;
    final int at;

    int pages = 1;

    Request(StripePages stripe, int firstPage, int at) {
      this.stripe = stripe;
      this.firstPage = firstPage;
      this.at = at;
    }
  }

  private final long buffer;
  private final List<Request> requests = new ArrayList<>();

  /** For each page of the buffer: how many of its bytes were asked for, and its frame or -1. */
  private final int[] used;

  private final int[] frames;
  private int filled;

  /** The pages at the end of the buffer are those of this stripe, below {@link #tailEnd}. */
  private @Nullable StripePages tail;

  private int tailStart;
  private int tailEnd;

  PageRequests(long buffer, long bytes) {
    this.buffer = buffer;
    used = new int[(int) (bytes / PAGE)];
    frames = new int[used.length];
  }

  /** Returns the bytes of the pages that a range touches. */
  static long span(long offset, long bytes) {
    return Memory.align(offset + bytes, PAGE) - (offset & -PAGE);
  }

  /** Returns how many bytes are free. */
  long room() {
    return (long) (used.length - filled) * PAGE;
  }

  /**
   * Returns where a range will be once it is read. The caller sees to it that its span has room.
   */
  long place(PageCache cache, StripePages stripe, long offset, long bytes) {
    int first = (int) (offset >>> 12);
    int last = (int) ((offset + bytes - 1) >>> 12);
    if (stripe != tail || first < tailStart || first >= tailEnd) {
      int frame = inOneStretch(cache, stripe, first, last);
      if (frame >= 0) {
        for (int page = first; page <= last; page++) {
          cache.spend(frame + page - first, overlap(page, offset, bytes));
        }
        return cache.address(frame) + (offset & PAGE - 1);
      } else if (stripe != tail || first != tailEnd) {
        tail = stripe;
        tailStart = first;
        tailEnd = first;
      }
    }
    while (tailEnd <= last) {
      append(cache, stripe, tailEnd++);
    }
    int at = filled - (tailEnd - first);
    for (int page = first; page <= last; page++) {
      used[at + page - first] += overlap(page, offset, bytes);
    }
    return buffer + (long) at * PAGE + (offset & PAGE - 1);
  }

  /** Queues the reads, and tells whether there are any. */
  boolean submit(DirectReader reader, int worker, int load) {
    for (Request request : requests) {
      reader.read(
          worker,
          load,
          request.stripe.file.file(),
          FileHeader.BYTES + position(request),
          address(request),
          request.pages * PAGE);
    }
    return !requests.isEmpty();
  }

  /** Checks what has arrived, and starts anew. The bytes stay until something else is placed. */
  void finish(PageCache cache) {
    for (Request request : requests) {
      request.stripe.file.check(position(request), address(request), (long) request.pages * PAGE);
      cache.offer(
          request.stripe, request.firstPage, request.pages, address(request), used, request.at);
    }
    for (int page = 0; page < filled; page++) {
      if (frames[page] >= 0) {
        cache.spend(frames[page], used[page]);
      }
    }
    requests.clear();
    filled = 0;
    tail = null;
  }

  /**
   * Returns the first frame of some pages if the cache has them all, one after the other; or -1.
   */
  private static int inOneStretch(PageCache cache, StripePages stripe, int first, int last) {
    int frame = cache.find(stripe, first);
    for (int page = first + 1; frame >= 0 && page <= last; page++) {
      if (cache.find(stripe, page) != frame + page - first) {
        return -1;
      }
    }
    return frame;
  }

  private void append(PageCache cache, StripePages stripe, int page) {
    int frame = cache.find(stripe, page);
    used[filled] = 0;
    frames[filled] = frame;
    Request last = requests.isEmpty() ? null : requests.getLast();
    if (frame >= 0) {
      Memory.copy(cache.address(frame), buffer + (long) filled * PAGE, PAGE);
    } else if (last != null
        && last.stripe == stripe
        && last.firstPage + last.pages == page
        && last.at + last.pages == filled) {
      last.pages++;
    } else {
      requests.add(new Request(stripe, page, filled));
    }
    filled++;
  }

  private static int overlap(int page, long offset, long bytes) {
    long start = (long) page * PAGE;
    return (int) (Math.min(offset + bytes, start + PAGE) - Math.max(offset, start));
  }

  private static long position(Request request) {
    return request.stripe.offset + (long) request.firstPage * PAGE;
  }

  private long address(Request request) {
    return buffer + (long) request.at * PAGE;
  }
}
