package dev.varve.query.disk;

import dev.varve.chunkstore.Stripe;
import dev.varve.query.lists.Layer;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/** A stripe with the buffer of its level, if that has one, and the table of its chunks. */
final class CachedStripe {
  final Layer layer;
  final Stripe stripe;
  final @Nullable ChunkBuffer buffer;
  final AtomicIntegerArray table;

  CachedStripe(Layer layer, Stripe stripe, @Nullable ChunkBuffer buffer) {
    this.layer = layer;
    this.stripe = stripe;
    this.buffer = buffer;
    table = new AtomicIntegerArray(buffer == null ? 0 : chunks(stripe));
  }

  static int chunks(Stripe stripe) {
    int size = stripe.level().chunkBytes();
    return size == 0 ? 0 : (int) Math.ceilDiv(stripe.bytes(), size);
  }
}
