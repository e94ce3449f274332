package dev.varve.query.memory;

import dev.varve.platform.memory.Outlined;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource.Sink;
import dev.varve.query.lists.ListSource.Targets;
import dev.varve.query.lists.Unpacker;
import dev.varve.query.lists.VertexBlock;
import dev.varve.query.lists.WholeLists;
import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.VertexSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One worker's way from a block of vertices to their live lists in memory. */
final class BlockReader implements AutoCloseable {
  /** Room for a number for each vertex of a block. */
  final double[] totals = new double[Ranges.BLOCK];

  private final int worker;
  private final SplitLists split;
  private final int[] vertices = new int[Ranges.BLOCK];
  private final ListBatch batch;

  private final Unpacker unpacker;
  private final InPlaceLists inPlace = new InPlaceLists();
  private final VertexBlock wanted = new VertexBlock();
  private final VertexBlock rest = new VertexBlock();
  private final Map<List<ResidentDirection>, WholeLists> whole = new HashMap<>();

  BlockReader(int worker, boolean weighted, SplitLists split) {
    this.worker = worker;
    this.split = split;
    batch = new ListBatch(weighted);
    unpacker = new Unpacker(worker);
  }

  /** Yields the lists of a set's members at some positions. If it splits, hubs are put aside. */
  void read(
      ResidentDirection lists,
      VertexSet set,
      int from,
      int to,
      boolean splits,
      Sink<ListBatch> sink) {
    int count = set.read(from, to, vertices);
    for (int layer = 0; count > 0 && layer < lists.layers.length; layer++) {
      pass(lists.layers[layer], count, splits, sink);
    }
  }

  /** Yields the lists of those vertices of a range that listen. */
  void scan(
      ResidentDirection lists,
      Targets targets,
      int from,
      int to,
      boolean splits,
      Sink<ListBatch> sink) {
    wanted.moveTo(from, to);
    rest.moveTo(from, to);
    for (int i = 0; i < wanted.count; i++) {
      wanted.words[i] = lists.listed(wanted.first + i);
    }
    targets.keep(wanted);
    boolean direct = sink.readsInPlace(lists.isCompressed()) && !batch.weighted;
    for (int layer = 0; layer < lists.layers.length; layer++) {
      for (int i = 0; i < wanted.count; i++) {
        rest.words[i] = wanted.words[i] & lists.listed(layer, wanted.first + i);
      }
      if (layer == 0 && direct) {
        for (int i = 0, word = rest.first; i < rest.count; i++, word++) {
          moveInPlace(i, splits ? ~lists.profile.hubs(word) : -1);
        }
        passInPlace(lists, from, to, sink);
      }
      int count = rest.read(vertices);
      if (count > 0) {
        pass(lists.layers[layer], count, splits, sink);
      }
    }
  }

  /**
   * Yields the lists of a range, but for the base run's hubs and, if those were read {@code
   * inPlace}, its others.
   */
  void scanRest(ResidentDirection lists, int from, int to, boolean inPlace, Sink<ListBatch> sink) {
    rest.moveTo(from, to);
    for (int layer = 0; layer < lists.layers.length; layer++) {
      for (int i = 0, word = rest.first; i < rest.count; i++, word++) {
        long done =
            layer == 0 ? (inPlace ? lists.plainInBase(word) : 0) | lists.profile.hubs(word) : 0;
        rest.words[i] = lists.listed(layer, word) & ~done;
      }
      pass(lists.layers[layer], rest.read(vertices), false, sink);
    }
  }

  /** Puts the lists of some hubs aside, in parts. */
  void split(ResidentLayer layer, int[] hubs) {
    for (int from = 0; from < hubs.length; from += vertices.length) {
      int count = Math.min(vertices.length, hubs.length - from);
      System.arraycopy(hubs, from, vertices, 0, count);
      layer.find(vertices, count, batch);
      split.takeFrom(batch, layer);
    }
  }

  /** Yields a part of a hub's list. */
  void read(SplitLists.Part part, Sink<ListBatch> sink) {
    batch.add(part.vertex(), part.list(), part.weights(), part.count());
    batch.split = true;
    unpacker.pass(batch, part.layer().layer, sink);
    batch.split = false;
  }

  /** Yields a set's members at some positions, with all their lists. */
  void readWhole(
      List<ResidentDirection> directions, VertexSet set, int from, int to, Sink<WholeLists> sink) {
    int count;
    if (directions.size() == 1
        && !set.isSparse()
        && sink.readsInPlace(directions.getFirst().isCompressed())) {
      ResidentDirection lists = directions.getFirst();
      rest.moveTo(from, to);
      for (int i = 0; i < rest.count; i++) {
        rest.words[i] = set.word(rest.first + i);
        moveInPlace(i, lists.onlyInBase(rest.first + i));
      }
      passInPlace(lists, from, to, sink);
      count = rest.read(vertices);
    } else {
      count = set.read(from, to, vertices);
    }
    if (count > 0 && directions.getFirst().isCompressed()) {
      unpacker.pass(findWhole(directions, count), lists -> sink.accept(worker, lists));
    } else if (count > 0) {
      sink.accept(worker, findWhole(directions, count));
    }
  }

  @Override
  public void close() {
    unpacker.close();
  }

  private WholeLists findWhole(List<ResidentDirection> directions, int count) {
    WholeLists lists =
        whole.computeIfAbsent(
            directions,
            _ ->
                new WholeLists(
                    directions.size() * directions.getFirst().layers.length, directions.size()));
    System.arraycopy(vertices, 0, lists.vertices, 0, count);
    lists.size = count;
    int number = 0;
    for (ResidentDirection direction : directions) {
      for (ResidentLayer layer : direction.layers) {
        layer.findAll(vertices, count, lists.layers[number++]);
      }
    }
    return lists;
  }

  /** Takes those of one word of the rest that are {@code allowed} to be read in place. */
  private void moveInPlace(int i, long allowed) {
    inPlace.vertices.words[i] = rest.words[i] & allowed;
    rest.words[i] &= ~allowed;
  }

  private void passInPlace(ResidentDirection lists, int from, int to, Sink<?> sink) {
    inPlace.vertices.moveTo(from, to);
    inPlace.index = lists.base.layer.at(0);
    inPlace.packed = lists.base.layer.packed;
    inPlace.stripes = lists.base.stripes;
    Outlined.run(() -> sink.acceptInPlace(worker, inPlace));
  }

  private void pass(ResidentLayer layer, int count, boolean splits, Sink<ListBatch> sink) {
    Outlined.run(() -> layer.find(vertices, count, batch));
    if (splits) {
      split.takeFrom(batch, layer);
    }
    unpacker.pass(batch, layer.layer, sink);
  }
}
