package dev.varve.query.state;

import dev.varve.platform.Pages;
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

  /** Gives the memory back. Later accesses throw, and those under way hit blank pages. */
  public final void discard() {
    length = 0;
    pages.discard();
  }

  final long at(int index, int shift) {
    return (address & Raw.MASK) + ((long) Objects.checkIndex(index, length) << shift);
  }
}
