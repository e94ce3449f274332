package dev.varve.platform.file;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Reads on a pool of threads, each of which waits for one request. */
final class PoolQueue implements ReadQueue {
  private static final int THREADS = 8;

  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          THREADS, Thread.ofPlatform().daemon().name("varve-read-", 0).factory());
  private final List<List<CompletableFuture<Void>>> groups =
      Stream.<List<CompletableFuture<Void>>>generate(ArrayList::new).limit(GROUPS).toList();

  @Override
  public void read(int group, DirectFile file, long position, long address, int bytes) {
    groups
        .get(group)
        .add(CompletableFuture.runAsync(() -> file.read(position, address, bytes), threads));
  }

  @Override
  public void submit() {}

  @Override
  public void await(int group) {
    try {
      groups.get(group).forEach(CompletableFuture::join);
      groups.get(group).clear();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    for (List<CompletableFuture<Void>> group : groups) {
      group.forEach(read -> read.exceptionally(failure -> null).join());
    }
    threads.shutdown();
  }
}
