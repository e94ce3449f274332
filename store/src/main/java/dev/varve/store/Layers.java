package dev.varve.store;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.pmemstore.Generation;
import java.util.List;
import java.util.stream.Stream;

/**
 * What holds the graph below the buffers, oldest first.
 *
 * @param version the version of the stack
 * @param generations the last takes writes, and any before it are frozen
 */
record Layers(RunStack stack, long version, List<Run> spills, List<Generation> generations) {
  Generation active() {
    return generations.getLast();
  }

  List<Generation> frozen() {
    return generations.subList(0, Math.max(0, generations.size() - 1));
  }

  List<Run> runs() {
    return join(stack.runs(), spills);
  }

  Layers withGenerations(List<Generation> generations) {
    return new Layers(stack, version, spills, generations);
  }

  Layers withSpills(List<Run> spills) {
    return new Layers(stack, version, spills, generations);
  }

  Layers withStack(RunStack stack, long version) {
    return new Layers(stack, version, spills, generations);
  }

  static <T> List<T> join(List<? extends T> first, List<? extends T> second) {
    return Stream.<T>concat(first.stream(), second.stream()).toList();
  }
}
