package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.platform.Memory;
import dev.varve.query.engine.ChunkBuffers.Shelf;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A lane's ring of loads: it fills one, and computes on the oldest while the others are read. */
final class Pipeline {
  /** Short lists would otherwise take more memory to describe than to hold. */
  private static final int BATCHES_PER_LOAD = 16;

  /** A load with the pieces that wait for it. */
  private static final class Stage {
    final Load load;
    final List<Pieces> batches = new ArrayList<>(List.of(new Pieces(Pieces.CAPACITY)));
    int batch;

    Stage(Load load) {
      this.load = load;
    }
  }

  private final Stage[] stages;
  private final int longestPiece;
  private final int[] degrees = new int[Pieces.CAPACITY];
  private final int[] offsets = new int[Pieces.CAPACITY];
  private int filling;

  Pipeline(Reading reading, Lane lane) {
    stages = new Stage[reading.depth.loads()];
    for (int i = 0; i < stages.length; i++) {
      stages[i] = new Stage(new Load(reading, lane, i));
    }
    longestPiece = (reading.depth.loadBytes() - Memory.PAGE) / Integer.BYTES;
  }

  /** Adds the lists of vertices that lie on a shelf in this order. */
  void add(Shelf shelf, int[] vertices, int count, Consumer<Pieces> consumer) {
    Layer layer = shelf.layer;
    // A loop of its own, in which the cache misses overlap.
    for (int i = 0; i < count; i++) {
      long at = layer.at(layer.entry(vertices[i]));
      degrees[i] = IndexEntry.degree(at);
      offsets[i] = IndexEntry.offset(at);
    }
    for (int i = 0; i < count; i++) {
      long offset = offsets[i];
      for (int left = degrees[i]; left > 0; left -= longestPiece, offset += 4L * longestPiece) {
        add(shelf, vertices[i], offset, Math.min(left, longestPiece), consumer);
      }
    }
  }

  /** Reads a range into its chunk buffer, for nobody in particular. */
  void preload(Shelf shelf, long offset, int bytes) {
    stageFor(offset, bytes, pieces -> {}).load.place(shelf, offset, bytes);
  }

  /** Consumes all that was added. */
  void drain(Consumer<Pieces> consumer) {
    stages[filling].load.submit();
    for (int i = 1; i <= stages.length; i++) {
      consume(stages[(filling + i) % stages.length], consumer);
    }
  }

  private void add(Shelf shelf, int vertex, long offset, int count, Consumer<Pieces> consumer) {
    Stage stage = stageFor(offset, 4L * count, consumer);
    Pieces batch = stage.batches.get(stage.batch);
    batch.add(vertex, stage.load.place(shelf, offset, 4L * count), stage.load.weights, count);
    if (batch.isFull() && ++stage.batch == stage.batches.size()) {
      stage.batches.add(new Pieces(Pieces.CAPACITY));
    }
  }

  private Stage stageFor(long offset, long bytes, Consumer<Pieces> consumer) {
    Stage stage = stages[filling];
    if (stage.batch < BATCHES_PER_LOAD && stage.load.takes(offset, bytes)) {
      return stage;
    }
    stage.load.submit();
    filling = (filling + 1) % stages.length;
    consume(stages[filling], consumer);
    stages[filling].load.follow(stage.load);
    return stages[filling];
  }

  private static void consume(Stage stage, Consumer<Pieces> consumer) {
    stage.load.await();
    for (Pieces batch : stage.batches) {
      if (batch.size > 0) {
        consumer.accept(batch);
      }
    }
    stage.batch = 0;
  }
}
