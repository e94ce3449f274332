package dev.varve.crashtest.machine;

import java.util.random.RandomGenerator;

/** What a name in a directory leads to. */
sealed interface Entry permits Directory, Inode {
  /** Keeps some of what is not durable and loses the rest. What is left is durable. */
  void cutPower(RandomGenerator random);
}
