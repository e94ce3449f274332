package dev.varve.query;

import dev.varve.core.Key;
import dev.varve.core.Order;
import java.util.List;
import java.util.Random;

/** Graphs to test on. */
final class Shapes {
  private Shapes() {}

  /**
   * A skewed graph with sinks, self-loops, isolated vertices and all kinds of keys. The runs above
   * the base add, remove and reweigh edges, and remove vertices and name some again.
   */
  static Tiers random(Tiers tiers, long seed, int vertices, int edges, int runs) {
    Random random = new Random(seed);
    for (int run = 0; run < runs; run++) {
      int range = vertices + run * vertices / 10;
      for (int i = 0; i < (run == 0 ? edges : edges / 5); i++) {
        tiers.add(skewed(random, range), skewed(random, range), random.nextInt(40) / 4.0);
      }
      for (int i = 0; i < 1 + vertices / 50; i++) {
        tiers.addVertex(key(range + random.nextInt(range)));
      }
      for (int i = 0; run > 0 && i < edges / 10; i++) {
        tiers.remove(skewed(random, range), skewed(random, range));
      }
      for (int i = 0; run > 0 && i < 1 + vertices / 100; i++) {
        tiers.removeVertex(key(random.nextInt(range)));
      }
      tiers.snapshot(List.of(Order.values()).get(Math.floorMod(seed, Order.values().length)));
    }
    return tiers;
  }

  static Tiers path(Tiers tiers, int length) {
    for (int i = 0; i < length; i++) {
      tiers.add(Key.of(i), Key.of(i + 1), 1 + i % 3);
    }
    return tiers.snapshot();
  }

  /** Like a road network, with a few triangles, and an upper run that closes some roads. */
  static Tiers mesh(Tiers tiers, int side) {
    Random random = new Random(side);
    for (int v = 0; v < side * (side - 1) - 1; v++) {
      tiers
          .add(Key.of(v), Key.of(v + 1), random.nextInt(9))
          .add(Key.of(v + side), Key.of(v), random.nextInt(9));
      if (random.nextInt(4) == 0) {
        tiers.add(v, v + side + 1).add(v + side + 1, v);
      }
    }
    tiers.snapshot(Order.LOCALITY);
    random
        .ints(side, 0, side * side)
        .forEach(v -> tiers.remove(Key.of(v), Key.of(v + 1)).add(v, v + 2));
    return tiers.snapshot();
  }

  /** Most edges leave the hub, and a few come back or join two leaves. */
  static Tiers star(Tiers tiers, int leaves) {
    for (int leaf = 1; leaf <= leaves; leaf++) {
      tiers.add(Key.of(0), Key.of(leaf), leaf % 7);
    }
    for (long leaf : List.of(1L, leaves / 2L, leaves - 1L)) {
      tiers.add(leaf, 0).add(leaf, leaf + 1);
    }
    return tiers.snapshot();
  }

  private static Key skewed(Random random, int range) {
    return key((int) (range * Math.pow(random.nextDouble(), 4)));
  }

  private static Key key(int number) {
    return switch (number % 5) {
      case 1 -> Key.of("vertex number " + number);
      case 2 -> Key.of("é" + number);
      case 3 -> Key.of(-number * 0x1234_5678_9aL);
      default -> Key.of(number);
    };
  }
}
