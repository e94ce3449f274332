package dev.varve.crashtest;

import java.util.List;
import java.util.random.RandomGenerator;

final class RandomChoice {
  private RandomChoice() {}

  static <T> T pick(List<T> choices, RandomGenerator random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
