package dev.varve.platform.file;

import dev.varve.core.DamageException;
import dev.varve.core.VarveException;
import dev.varve.platform.DiskFile;
import dev.varve.platform.linux.Linux;
import dev.varve.platform.linux.Native;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/**
 * A file of the operating system.
 *
 * <p>An interrupt closes a {@link FileChannel} for every thread. An asynchronous channel is immune,
 * and with an executor that runs its tasks on the spot it is an ordinary blocking one.
 */
final class RealFile implements DiskFile {
  private static final int LARGEST_CALL = 1 << 30;
  private static final int ZEROS = 256 << 10;
  private static final ExecutorService ON_THE_SPOT = new OnTheSpot();

  private final Path path;
  private final AsynchronousFileChannel channel;
  private final LongAdder written;

  RealFile(Path path, Set<? extends OpenOption> options, LongAdder written) throws IOException {
    this.path = path;
    this.written = written;
    channel = AsynchronousFileChannel.open(path, options, ON_THE_SPOT);
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public long size() {
    try {
      return channel.size();
    } catch (IOException e) {
      throw RealDisk.failure("read", path, e);
    }
  }

  @Override
  public void read(long position, long address, long bytes) {
    for (long done = 0; done < bytes; ) {
      int count =
          outcome("read", channel.read(window(address + done, bytes - done), position + done));
      if (count < 0) {
        throw new DamageException(path, position + done, "the file ends too soon");
      }
      done += count;
    }
  }

  @Override
  public void write(long position, long address, long bytes) {
    for (long done = 0; done < bytes; ) {
      done +=
          outcome("write", channel.write(window(address + done, bytes - done), position + done));
    }
    written.add(bytes);
  }

  @Override
  public void reserve(long bytes) {
    // Writing is also the way to learn why an allocation failed.
    if (bytes < Block.HUGE_PAGE || !Native.AVAILABLE || !Linux.allocate(path, bytes)) {
      fill(bytes);
    }
  }

  @Override
  public void fill(long bytes) {
    try (Arena arena = Arena.ofConfined()) {
      long zeros = arena.allocate(Math.min(bytes, ZEROS)).address();
      for (long done = 0; done < bytes; done += ZEROS) {
        write(done, zeros, Math.min(ZEROS, bytes - done));
      }
    }
  }

  @Override
  public void sync() {
    try {
      channel.force(false);
    } catch (IOException e) {
      // Never a mere lack of space: after a failed sync nobody knows what the file holds.
      throw new VarveException("cannot sync " + path + ": " + e.getMessage(), e);
    }
  }

  @Override
  public Block map(long position, long bytes) {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        Arena arena = Arena.ofShared();
        try (FileChannel own = FileChannel.open(path)) {

          return new Block(
              own.map(FileChannel.MapMode.READ_ONLY, position, bytes, arena).address(),
              bytes,
              arena::close);
        } catch (ClosedByInterruptException e) {
          arena.close();
        }
      }
    } catch (NoSuchFileException e) {
      throw new DamageException(path, 0, "the file is missing");
    } catch (IOException e) {
      throw RealDisk.failure("map", path, e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void mapOver(long position, long address, long bytes) {
    int descriptor = Native.AVAILABLE ? Linux.open(path, 0) : -1;
    if (descriptor >= 0) {
      Linux.mapOver(descriptor, position, address, bytes);
      Linux.close(descriptor);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw RealDisk.failure("close", path, e);
    }
  }

  private static ByteBuffer window(long address, long bytes) {
    return Memory.buffer(address, (int) Math.min(bytes, LARGEST_CALL));
  }

  /** Takes a future, because calling a completion handler would clear the thread's interrupt. */
  private int outcome(String act, Future<Integer> done) {
    if (done.state() == Future.State.SUCCESS) {
      return done.resultNow();
    }
    Throwable cause = done.exceptionNow();
    throw RealDisk.failure(
        act, path, cause instanceof IOException io ? io : new IOException(cause));
  }

  private static final class OnTheSpot extends AbstractExecutorService {
    @Override
    public void execute(Runnable task) {
      task.run();
    }

    @Override
    public void shutdown() {}

    @Override
    public List<Runnable> shutdownNow() {
      return List.of();
    }

    @Override
    public boolean isShutdown() {
      return false;
    }

    @Override
    public boolean isTerminated() {
      return false;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
      return false;
    }
  }
}
