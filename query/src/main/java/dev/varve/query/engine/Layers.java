package dev.varve.query.engine;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.platform.CheckedFile;
import dev.varve.query.Along;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The layers of each direction, opened when first needed. */
final class Layers {
  private static final List<Direction> OUT = List.of(Direction.OUT);
  private static final List<Direction> IN = List.of(Direction.IN);

  final RunStack stack;

  /** Whether there are weights and the algorithm looks at them. */
  final boolean weighted;

  private final Map<Direction, Layer[]> opened = new EnumMap<>(Direction.class);

  Layers(RunStack stack, boolean weighted) {
    this.stack = stack;
    this.weighted = weighted;
  }

  /** Returns the stored directions whose lists lead that way. */
  List<Direction> directions(Along along) {
    return switch (along) {
      case OUT -> OUT;
      case IN -> stack.shape().directed() ? IN : OUT;
      case BOTH -> stack.shape().directions();
    };
  }

  Layer[] of(Direction direction) {
    return opened.computeIfAbsent(
        stack.shape().stored(direction), stored -> Layer.of(stack, stored, weighted));
  }

  /** Takes the runs' mapped pages out of the resident set. */
  void evict() {
    stack.runs().forEach(run -> run.files().forEach(CheckedFile::evict));
  }

  /** Returns the exact degree of a vertex. */
  static int degree(Layer[] layers, int vertex) {
    int degree = layers.length == 0 ? 0 : layers[0].degree(vertex);
    for (int i = 1; i < layers.length; i++) {
      Lists removed = layers[i].removed;
      int entry = removed.entries() == 0 ? -1 : removed.entry(vertex);
      degree += layers[i].degree(vertex) - (entry < 0 ? 0 : removed.degree(entry));
    }
    return degree;
  }
}
