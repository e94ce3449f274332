package dev.varve.bench.lab;

import java.io.IOException;

/** A group of measurements that are compared with each other. */
@FunctionalInterface
public interface Suite {
  /** Measures, and prints the rows of one table. */
  void run(Lab lab, Scoreboard table) throws IOException;
}
