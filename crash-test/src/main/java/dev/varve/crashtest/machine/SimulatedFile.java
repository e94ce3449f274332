package dev.varve.crashtest.machine;

import dev.varve.core.DamageException;
import dev.varve.platform.DiskFile;
import dev.varve.platform.memory.Block;
import java.nio.file.Path;

/** An open file of the simulated disk. */
final class SimulatedFile implements DiskFile {
  private final SimulatedDisk disk;
  private final Faults faults;
  private final Path path;
  private final Inode inode;
  private final boolean writable;
  private final Runnable release;
  private boolean closed;

  SimulatedFile(SimulatedDisk disk, Path path, Inode inode, boolean writable) {
    this.disk = disk;
    this.path = path;
    this.inode = inode;
    this.writable = writable;
    faults = disk.faults;
    release = disk.hold(path);
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public long size() {
    require(Io.READ);
    return inode.size();
  }

  @Override
  public void read(long position, long address, long bytes) {
    require(Io.READ);
    faults.before(Io.READ, path);
    if (position + bytes > inode.size()) {
      throw new DamageException(path, Math.max(position, inode.size()), "the file ends too soon");
    }
    inode.read((int) position, address, (int) bytes);
  }

  @Override
  public void write(long position, long address, long bytes) {
    require(Io.WRITE);
    if (bytes > 0) {
      int at = Math.toIntExact(position);
      Runnable partly = () -> inode.write(at, address, disk.part(bytes, Inode.SECTOR));
      disk.noteWrite(path, inode, at, bytes);
      faults.before(Io.WRITE, path, partly);
      faults.claim(path, position + bytes - inode.size(), partly);
      inode.write(at, address, Math.toIntExact(bytes));
    }
  }

  @Override
  public void reserve(long bytes) {
    require(Io.WRITE);
    Runnable partly = () -> inode.extend(disk.part(bytes, Inode.SECTOR));
    faults.before(Io.WRITE, path, partly);
    faults.claim(path, bytes, partly);
    inode.extend(Math.toIntExact(bytes));
  }

  @Override
  public void fill(long bytes) {
    reserve(bytes);
  }

  @Override
  public void sync() {
    require(Io.SYNC);
    faults.before(
        Io.SYNC,
        path,
        () -> {
          if (!faults.hasCrashed()) {
            inode.forgetDirtySectors();
          }
        });
    if (!faults.dropsBarrier()) {
      inode.sync();
    }
  }

  @Override
  public Block map(long position, long bytes) {
    require(Io.READ);
    faults.before(Io.READ, path);
    Block whole = inode.map(disk.hold(path));
    return new Block(whole.address() + position, bytes, whole::close);
  }

  @Override
  public void close() {
    closed = true;
    release.run();
  }

  Inode inode() {
    return inode;
  }

  private void require(Io io) {
    if (closed || (io == Io.WRITE && !writable)) {
      throw new IllegalStateException(path + " is not open for " + io);
    }
  }
}
