package dev.varve.query.engine;

import dev.varve.core.BadInputException;
import dev.varve.query.Engine;
import dev.varve.query.Needs;
import dev.varve.query.state.Space;
import java.nio.file.Path;

/** Which engine runs an algorithm, with how many threads. */
record Plan(Engine engine, int threads, boolean weighted, int bound, long budget) {
  static Plan choose(Subject subject, Needs needs, Engine wanted, int threads, long budget) {
    if (wanted != Engine.AUTO && wanted != Engine.MEMORY) {
      throw new BadInputException("the " + wanted + " engine is not available");
    }
    boolean weighted = needs.weights() && subject.stack().shape().weighted();
    return new Plan(Engine.MEMORY, threads, weighted, subject.bound(), budget);
  }

  static String noLists(Engine engine) {
    return "the " + engine + " engine has no whole lists; use memory or chunks";
  }

  boolean hasLists() {
    return true;
  }

  boolean evicting() {
    return false;
  }

  Space space(Path scratch) {
    return Space.resident(budget, 0, 0);
  }

  Edges edges(Layers layers, Crew crew, Space space, boolean topDown, Path scratch) {
    return new MemoryEdges(layers, crew, bound, topDown);
  }
}
