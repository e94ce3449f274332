package dev.varve.platform.memory;

/** Native working memory of one thread, which grows on demand and does not keep its content. */
public final class Scratch implements AutoCloseable {
  private Block block = new Block(0, 0, () -> {});

  /** Returns the address of at least {@code bytes} bytes, valid until the next call. */
  public long reserve(long bytes) {
    if (bytes > block.size()) {
      Block larger = Block.allocate(Math.max(bytes, block.size() + block.size() / 2));
      block.close();
      block = larger;
    }
    return block.address();
  }

  @Override
  public void close() {
    block.close();
  }
}
