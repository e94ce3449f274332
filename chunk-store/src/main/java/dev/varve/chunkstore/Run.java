package dev.varve.chunkstore;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.events.SpilledEvents;
import dev.varve.chunkstore.history.History;
import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.platform.Once;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Records;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An open run: for each direction, lists of removed neighbours and then of added ones. It stays
 * readable until its last user releases it, also if its files are deleted meanwhile.
 */
public final class Run implements Layer {
  private final long id;
  private final RunFiles home;
  private final Shape shape;
  private final CheckedFile index;
  private final List<CheckedFile> chunkFiles = new ArrayList<>();
  private final Contents contents;
  private final List<Lists> lists = new ArrayList<>();
  private final Map<Object, Object> derived = new HashMap<>();
  private final @Nullable SpilledEvents events;
  private final Resources owned;
  private final RefCount users;
  private final Supplier<Ranking> ranking = new Once<>(this::readRanking);

  /** Opens a run, whose first user is the caller. */
  public Run(RunFiles files, long id, Shape shape) {
    this.id = id;
    home = files;
    this.shape = shape;
    try (Resources resources = new Resources()) {
      index =
          resources.add(
              CheckedFile.open(files.disk(), files.index(id), FileHeader.Kind.RUN_INDEX, id),
              CheckedFile::close);
      contents = Contents.read(index);
      SpilledEvents.Header header = contents.events();
      events = header == null ? null : new SpilledEvents(header, index);
      for (int i = 0; i < contents.chunkFiles(); i++) {
        chunkFiles.add(
            resources.add(
                CheckedFile.open(files.disk(), files.chunks(id, i), FileHeader.Kind.CHUNKS, id + i),
                CheckedFile::close));
      }
      for (Contents.Section section : contents.sections()) {
        boolean added = lists.size() % 2 == 0;
        lists.add(
            added && contents.compressed()
                ? new PackedLists(section, index, chunkFiles, shape.weighted())
                : new PlainLists(section, index, chunkFiles, added && shape.weighted()));
      }
      owned = resources.transfer();
      users = new RefCount(owned::close);
    }
  }

  public long id() {
    return id;
  }

  /** Returns where it is kept. */
  public RunFiles home() {
    return home;
  }

  public Shape shape() {
    return shape;
  }

  public Lists added(Direction direction) {
    return lists.get(shape.stored(direction) == Direction.OUT ? 0 : 2);
  }

  public PlainLists removed(Direction direction) {
    return (PlainLists) lists.get(shape.stored(direction) == Direction.OUT ? 1 : 3);
  }

  /** Returns how a base run is arranged, if it says. */
  public Optional<Order> order() {
    return Optional.of(contents.order()).filter(order -> order != Order.AUTO);
  }

  public boolean isCompressed() {
    return contents.compressed();
  }

  /**
   * Returns how many events, or added and removed out-records, the run has: its size, to a merge
   * policy.
   */
  public long records() {
    return events != null
        ? events.header().rows()
        : added(Direction.OUT).records() + removed(Direction.OUT).records();
  }

  /** Returns the size of the run's files. */
  public long bytes() {
    return files().stream().mapToLong(CheckedFile::size).sum();
  }

  /** Returns the size of the files of several. */
  public static long bytes(List<Run> runs) {
    return runs.stream().mapToLong(run -> run.bytes()).sum();
  }

  /** Returns the index file, then the chunk files. */
  public List<CheckedFile> files() {
    List<CheckedFile> all = new ArrayList<>(chunkFiles);
    all.addFirst(index);
    return all;
  }

  /** Returns the run as records by id. {@code ranking} is the numbering that it is written in. */
  public History history(Ranking ranking) {
    return new RunHistory(this, ranking);
  }

  /** Returns the records of a spill. */
  @Override
  public History edges() {
    return history(Ranking.IDENTITY);
  }

  @Override
  public SpilledEvents events() {
    return requireNonNull(events);
  }

  /** Tells whether a spill of events has none from some time on. */
  public boolean hasExpired(long windowStart) {
    return events().header().rows() == 0 || events().header().last() < windowStart;
  }

  /** Copies the run, checked and durably but for the directories. */
  public void copyTo(RunFiles target) {
    for (int i = 0; i < chunkFiles.size(); i++) {
      chunkFiles.get(i).copyTo(target.disk(), target.chunks(id, i));
    }
    index.copyTo(target.disk(), target.index(id));
  }

  /** Deletes the run's files. */
  public void delete(RunFiles files) {
    files().forEach(file -> files.disk().delete(file.file().path()));
  }

  /** Takes the run's pages out of the resident set. They come back when read. */
  public void evict() {
    index.evict();
    evictChunks();
  }

  /**
   * Returns something that depends only on this run and those below it, and is made once. The run
   * keeps it until it is freed itself, and then gives it to {@code release}.
   *
   * @param key stands for one type of value
   */
  @SuppressWarnings("unchecked")
  public <T> T derived(Object key, Supplier<T> maker, Consumer<? super T> release) {
    synchronized (derived) {
      T known = (T) derived.get(key);
      if (known == null) {
        known = owned.add(maker.get(), release);
        derived.put(key, known);
      }
      return known;
    }
  }

  /** Does the same for something that needs no release. */
  public <T> T derived(Object key, Supplier<T> maker) {
    return derived(key, maker, _ -> {});
  }

  /** Adds a user. */
  public Run retain() {
    users.retain();
    return this;
  }

  public void release() {
    users.release();
  }

  public void evictChunks() {
    chunkFiles.forEach(CheckedFile::evict);
  }

  Contents contents() {
    return contents;
  }

  /** Returns the numbering that a base run gives out. */
  Ranking ranking() {
    return ranking.get();
  }

  private Ranking readRanking() {
    if (contents.ranks() < 0) {
      return Ranking.IDENTITY;
    }
    long idOfRank = table(contents.idOfRankAt(), contents.ranks());
    return contents.rankOfIdAt() < 0
        ? Ranking.ofSome(contents.ids(), contents.ranks(), idOfRank)
        : new Ranking(
            contents.ids(),
            contents.ranks(),
            table(contents.rankOfIdAt(), contents.ids()),
            idOfRank);
  }

  /** Appends a vertex's removals and then its adds, in the run's own numbers. */
  void read(Direction direction, int vertex, Records into) {
    removed(direction).appendTo(into, vertex, Records.REMOVED);
    added(direction).appendTo(into, vertex, 0);
  }

  private long table(long offset, int length) {
    return index.scan(offset, (long) length * Integer.BYTES);
  }
}
