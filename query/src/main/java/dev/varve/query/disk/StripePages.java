package dev.varve.query.disk;

import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.memory.Memory;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * The neighbours of a stripe, or its weights, and which of their pages the {@link PageCache} has.
 */
final class StripePages {
  final CheckedFile file;

  /** Where it starts in the file's content. */
  final long offset;

  /** For each page: its frame plus one, or 0. */
  final AtomicIntegerArray frames;

  StripePages(CheckedFile file, long offset, long bytes) {
    this.file = file;
    this.offset = offset;
    frames = new AtomicIntegerArray(Math.toIntExact(bytes / Memory.PAGE));
  }
}
