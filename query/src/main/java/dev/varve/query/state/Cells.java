package dev.varve.query.state;

import dev.varve.platform.memory.Pages;
import java.util.Objects;

/**
 * The memory of a column. It stays mapped while this object is reachable, so each access ends with
 * a reachability fence, which costs no instruction.
 */
public abstract class Cells {
  private final Pages pages;
  private final long address;
  private int length;

  Cells(Pages pages, int length) {
    this.pages = pages;
    this.length = length;
    address = pages.address();
  }

  public final int length() {
    return length;
  }

  public final Pages pages() {
    return pages;
  }

  /** Makes later accesses throw, and returns the memory. */
  final Pages release() {
    length = 0;
    return pages;
  }

  final long at(int index, int shift) {
    return address + ((long) Objects.checkIndex(index, length) << shift);
  }
}
