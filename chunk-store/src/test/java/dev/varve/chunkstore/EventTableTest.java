package dev.varve.chunkstore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventRows;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.Combine;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.platform.RealMachine;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.EventFormat;
import dev.varve.platform.threads.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spills of events, held to a list of them. */
class EventTableTest {
  private static final int IDS = 300;
  private static final int SPAN = 5000;
  private static final Vertices VERTICES = new Vertices(IDS, 0, _ -> false, _ -> 0);

  private record Row(int source, int target, long time, double weight, int kind) {}

  @TempDir Path directory;

  private final Random random = new Random(1);
  private long runs;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rangesAndListsComeByTimeAndThenByCommitAlsoAfterAMerge(boolean directed) {
    RunBuilder builder = builder(directed);
    List<Row> rows = new ArrayList<>();
    List<Run> spills = new ArrayList<>();
    for (int size : new int[] {3000, 1, 0, 700}) {
      List<Row> more = rows(size, 0, SPAN);
      rows.addAll(more);
      spills.add(spill(builder, more));
    }
    rows.sort(Comparator.comparingLong(Row::time));
    Run merged = builder.events(++runs, all(builder, spills), null);
    for (List<Run> layers : List.of(spills, List.of(merged))) {
      layers.forEach(RunCheck::verify);
      for (int trial = 0; trial < 40; trial++) {
        long from = random.nextInt(SPAN);
        long to = from + random.nextInt(SPAN);
        int id = random.nextInt(1 + random.nextInt(IDS));
        Selection whole = all(builder, layers);
        Selection range = whole.with(whole.filter().between(from, to));
        List<Row> within = rows.stream().filter(row -> row.time >= from && row.time < to).toList();
        assertThat(read(range.scan())).isEqualTo(within);
        assertThat(range.count()).isEqualTo(within.size());
        assertThat(read(range.scan(Direction.IN, id)))
            .isEqualTo(
                within.stream()
                    .filter(row -> row.target == id || (!directed && row.source == id))
                    .toList());
      }
    }
  }

  @Test
  void aRangeReadsOnlyItsOwnPagesAndReportsDamageInThose() throws IOException {
    RunBuilder builder = builder(true);
    List<Row> rows = rows(20_000, 0, SPAN);
    spill(builder, rows).release();
    byte[] bytes = Files.readAllBytes(builder.files().index(runs));
    bytes[FileHeader.BYTES + 17_000 * EventFormat.FULL.bytes()] ^= 1;
    Files.write(builder.files().index(runs), bytes);
    Selection whole = all(builder, List.of(new Run(builder.files(), runs, builder.shape())));

    assertThat(read(whole.with(whole.filter().between(0, 1000)).scan()))
        .isEqualTo(rows.stream().filter(row -> row.time < 1000).toList());
    assertThatThrownBy(() -> read(whole.scan())).isInstanceOf(DamageException.class);
  }

  @Test
  void onlySpillsThatEndNearOneAnotherAreMerged() {
    RunBuilder builder = builder(true);
    Steps steps = Steps.of(TimeWindow.of(Duration.ofSeconds(40), Duration.ofSeconds(1)));
    List<Run> spills =
        LongStream.of(0, 20, 21, 22, 39)
            .mapToObj(second -> spill(builder, rows(100, second * 1_000_000, SPAN)))
            .toList();
    RunSet set =
        new RunSet(new RunStack(builder.shape(), List.of()), 0, 0, List.of(), spills, 0, 0);

    assertThat(MergePolicy.events(set, 3, steps)).contains(new MergePolicy.Group(1, 4));
    assertThat(MergePolicy.events(set, 4, steps)).isEmpty();
  }

  private List<Row> rows(int count, long start, int span) {
    return random
        .longs(count, start, start + span)
        .sorted()
        .mapToObj(
            time ->
                new Row(
                    random.nextInt(IDS),
                    random.nextInt(1 + random.nextInt(IDS)),
                    time,
                    random.nextInt(9),
                    random.nextInt(3)))
        .toList();
  }

  private Run spill(RunBuilder builder, List<Row> rows) {
    EventFormat format = EventFormat.FULL;
    Block memory = Block.allocate((long) rows.size() * format.bytes());
    long at = memory.address();
    for (Row row : rows) {
      format.put(at, row.source, row.target, row.time, row.weight, row.kind);
      at += format.bytes();
    }
    try (EventScan scan =
        new EventScan(builder.shape(), EventRows.inMemory(format, rows.size(), memory, () -> {}))) {
      return builder.events(++runs, scan, new BitSet(), Ranking.IDENTITY);
    }
  }

  /** Its allowance is so small that an index is written in several parts. */
  private RunBuilder builder(boolean directed) {
    return new RunBuilder(
        new Shape(directed, true, Combine.SUM, Steps.of(TimeWindow.all())),
        new RunFiles(new RealMachine().disk(), List.of(directory), true),
        Workers.inline(),
        1 << 14);
  }

  private static Selection all(RunBuilder builder, List<Run> layers) {
    return Selection.of(builder.shape(), layers, EventState.NONE, VERTICES);
  }

  private static List<Row> read(EventScan scan) {
    try (scan) {
      List<Row> rows = new ArrayList<>();
      for (EventCursor events = scan.cursor(); events.next(); ) {
        rows.add(
            new Row(
                events.source(), events.target(), events.time(), events.weight(), events.kind()));
      }
      return rows;
    }
  }
}
