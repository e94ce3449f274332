package dev.varve.query.algorithms;

import dev.varve.core.BadInputException;

/** Checks what an algorithm is created with. */
final class Arguments {
  private Arguments() {}

  static int requireAtLeast(int least, int value, String name) {
    if (value < least) {
      throw new BadInputException(name + " must be " + least + " or more, not " + value);
    }
    return value;
  }
}
