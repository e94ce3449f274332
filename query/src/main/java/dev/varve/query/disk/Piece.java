package dev.varve.query.disk;

import dev.varve.chunkstore.Stripe;
import dev.varve.query.lists.MappedPages;
import dev.varve.query.lists.RunLists;
import dev.varve.query.parallel.Ranges;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What one load takes of a base run in a pass over everything: the lists in some slots of a stripe,
 * or a part of a long list.
 *
 * @param part how many neighbours it has of the one list; 0 if its lists are whole
 * @param start where its neighbours start in the stripe
 * @param weightsStart the same for its weights
 * @param least the least of its vertices whose lists are not replaced
 */
record Piece(
    int stripe,
    int firstSlot,
    int slots,
    int part,
    long start,
    long bytes,
    long weightsStart,
    long weightBytes,
    int least) {
  /** Cuts a base layer into pieces, and returns them by their least vertices. */
  static List<Piece> cut(RunLists layer, DirectReader.Depth depth, MappedPages mapped) {
    List<Piece> pieces = new ArrayList<>();
    int[] vertices = new int[Ranges.BLOCK];
    for (int number = 0; number < layer.lists.stripes().size(); number++) {
      Stripe stripe = layer.lists.stripes().get(number);
      for (int slot = stripe.firstSlot(), end = slot + stripe.slots(), count;
          slot < end;
          slot += Math.max(1, count)) {
        count = fitting(layer, slot, end, depth);
        if (count == 0) {
          addParts(layer, number, slot, depth.longestPart(), pieces);
        } else {
          pieces.add(whole(layer, number, slot, count, least(layer, slot, count, vertices)));
        }
      }
      mapped.add((long) stripe.slots() * Integer.BYTES);
    }
    pieces.removeIf(piece -> piece.bytes == 0 || piece.least == Integer.MAX_VALUE);
    pieces.sort(Comparator.comparingInt(Piece::least));
    return pieces;
  }

  /** Returns how many lists from a slot on fit in a load. */
  private static int fitting(RunLists layer, int slot, int end, DirectReader.Depth depth) {
    int low = 0;
    for (int high = end - slot; low < high; ) {
      int middle = low == 0 && high == end - slot ? high : (low + high + 1) >>> 1;
      Piece piece = whole(layer, 0, slot, middle, 0);
      if (PageRequests.span(piece.start, piece.bytes) <= depth.loadBytes()
          && PageRequests.span(piece.weightsStart, piece.weightBytes) <= 2L * depth.loadBytes()) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private static Piece whole(RunLists layer, int stripe, int slot, int count, int least) {
    int first = layer.lists.slot(slot);
    int last = layer.lists.slot(slot + count - 1);
    layer.touch(first);
    layer.touch(last);
    long weights = layer.weighted ? layer.weightsStart(first) : 0;
    long weightsEnd = layer.weighted ? layer.weightsStart(last) + 8L * layer.degreeOf(last) : 0;
    return new Piece(
        stripe,
        slot,
        count,
        0,
        layer.start(first),
        layer.end(last) - layer.start(first),
        weights,
        weightsEnd - weights,
        least);
  }

  private static void addParts(
      RunLists layer, int stripe, int slot, int longest, List<Piece> pieces) {
    int vertex = layer.lists.slot(slot);
    for (int from = 0, degree = layer.degree(vertex), to; from < degree; from = to) {
      to = from + Math.min(longest, degree - from);
      long start = layer.startOfPart(vertex, from);
      pieces.add(
          new Piece(
              stripe,
              slot,
              1,
              to - from,
              start,
              layer.startOfPart(vertex, to) - start,
              layer.weightsStart(vertex) + 8L * from,
              layer.weighted ? 8L * (to - from) : 0,
              vertex));
    }
  }

  private static int least(RunLists layer, int slot, int count, int[] vertices) {
    int least = Integer.MAX_VALUE;
    for (int done = 0; done < count; done += vertices.length) {
      int some = Math.min(vertices.length, count - done);
      layer.slots(slot + done, some, vertices);
      for (int i = 0; i < some; i++) {
        least = layer.isReplaced(vertices[i]) ? least : Math.min(least, vertices[i]);
      }
    }
    return least;
  }
}
