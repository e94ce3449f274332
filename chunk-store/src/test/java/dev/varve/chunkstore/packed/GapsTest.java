package dev.varve.chunkstore.packed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GapsTest {
  static IntStream degrees() {
    return IntStream.of(1, 2, 16, 17, 18, 33, 256, 257, 258, 514, 515, 3000);
  }

  @ParameterizedTest
  @MethodSource("degrees")
  void listsWithGapsOfEveryWidthComeBack(int degree) {
    Random random = new Random(degree);
    for (int width = 0; width <= 31; width++) {
      int[] list = list(random, degree, width);
      int vertex =
          random.nextBoolean() ? random.nextInt(Integer.MAX_VALUE) : list[random.nextInt(degree)];
      try (IntArray plain = new IntArray(degree);
          IntArray packed = new IntArray(Gaps.mostBytes(degree) / 4 + 1);
          IntArray back = new IntArray(degree)) {
        Memory.write(list, 0, plain.address(), degree);
        long end = Gaps.write(plain.address(), vertex, degree, packed.address());
        assertThat(end - packed.address() + Gaps.SLACK).isLessThanOrEqualTo(Gaps.mostBytes(degree));
        Memory.putLong(end, -1);
        long first = segment(packed.address(), degree, 0);
        Gaps.read(first, vertex, degree, back.address());
        assertThat(IntStream.range(0, degree).map(back::get).toArray()).isEqualTo(list);
        GapCursor cursor = new GapCursor();
        cursor.open(first, vertex, degree);
        assertThat(IntStream.generate(cursor::next).takeWhile(next -> next >= 0).toArray())
            .isEqualTo(list);
        for (int tries = 0; tries < 40; tries++) {
          int sought = Math.max(0, list[random.nextInt(degree)] - random.nextInt(2));
          assertThat(
                  Gaps.find(
                      place -> segment(packed.address(), degree, (int) place),
                      vertex,
                      degree,
                      sought))
              .isEqualTo(Math.max(-1, java.util.Arrays.binarySearch(list, sought)));
        }
      }
    }
  }

  @Test
  void theBytesAreThoseOfTheFormat() {
    try (IntArray plain = new IntArray(4);
        IntArray packed = new IntArray(8)) {
      Memory.write(new int[] {998, 999, 1003, 1011}, 0, plain.address(), 4);
      byte[] bytes =
          new byte
              [(int) (Gaps.write(plain.address(), 1000, 4, packed.address()) - packed.address())];
      Memory.read(packed.address(), bytes, 0, bytes.length);
      // Relative with width 3; -2; the gaps 0, 3 and 7.
      assertThat(bytes).containsExactly(0x83, -2, 0b11_011_000, 1);
    }
  }

  @Test
  void aSearchOfAHubReadsFewSegments() {
    int degree = 1 << 20;
    try (IntArray plain = new IntArray(degree);
        IntArray packed = new IntArray(Gaps.mostBytes(degree) / 4 + 1)) {
      IntStream.range(0, degree).forEach(i -> plain.set(i, 3 * i));
      Gaps.write(plain.address(), 0, degree, packed.address());
      int[] looks = {0};
      int found =
          Gaps.find(
              place -> {
                looks[0]++;
                return segment(packed.address(), degree, (int) place);
              },
              0,
              degree,
              3 * 777_777);
      assertThat(found).isEqualTo(777_777);
      assertThat(looks[0]).isLessThanOrEqualTo(13);
    }
  }

  /** A gap has that width as long as the numbers stay ints. */
  private static int[] list(Random random, int degree, int width) {
    int[] list = new int[degree];
    long next = width > 28 ? 0 : random.nextInt(1 << random.nextInt(28));
    for (int i = 0; i < degree; i++) {
      list[i] = (int) next;
      long gap = width == 0 ? 0 : random.nextLong(1L << (width - 1), 1L << width);
      next += 1 + (next + gap + degree < Integer.MAX_VALUE ? gap : 0);
    }
    return list;
  }

  private static long segment(long list, int degree, int place) {
    return list
        + (place == 0
            ? Gaps.tableBytes(degree)
            : Memory.getInt(list + Gaps.tableEntry(place / Gaps.SEGMENT)));
  }
}
