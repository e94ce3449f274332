package dev.varve.query.disk;

import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Stripe;
import dev.varve.query.lists.RunLists;

/**
 * The lists of a run, with the pages of its stripes. Unless weights are read, there are none for
 * those.
 */
@SuppressWarnings("ArrayRecordComponent")
record DiskLists(RunLists layer, Level[] levels, StripePages[] neighbors, StripePages[] weights) {
  static DiskLists of(RunLists layer) {
    Lists lists = layer.lists;
    return new DiskLists(
        layer,
        lists.stripes().stream().map(Stripe::level).toArray(Level[]::new),
        lists.stripes().stream()
            .map(stripe -> new StripePages(lists.file(stripe), stripe.offset(), stripe.bytes()))
            .toArray(StripePages[]::new),
        lists.stripes().stream()
            .filter(_ -> layer.weighted)
            .map(
                stripe ->
                    new StripePages(
                        lists.file(stripe), stripe.weightsOffset(), lists.weightBytes(stripe)))
            .toArray(StripePages[]::new));
  }
}
