package dev.varve.formats.read.rows;

import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.PauseDetector;
import dev.varve.formats.read.time.Leaps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A source's rows, with the {@link Leaps} among them refused. Rows go straight to the batch until
 * the sink sets one aside. From there they are read one by one, and handed on, with their faults,
 * in the order in which they came.
 */
public final class Lookahead implements RowSource {
  private static final long POLL_NANOS = Duration.ofMillis(2).toNanos();

  /** A row that was read ahead, or the failure that came in its place. */
  record Row(EdgeSink.Step step, String place, @Nullable RuntimeException failure) {}

  private final RowSource source;
  private final PauseDetector pace;
  private boolean ended;
  private long unstored;
  private @Nullable String refusedAt;

  public Lookahead(RowSource source, PauseDetector pace) {
    this.source = source;
    this.pace = pace;
  }

  @Override
  public PartShape shape() {
    return source.shape();
  }

  @Override
  public boolean read(EdgeSink sink) throws IOException {
    Leaps<Row> leaps = sink.leaps();
    refusedAt = null;
    while (!leaps.isEmpty() || (!ended && readAside(sink))) {
      if (sink.room() == 0) {
        return true;
      } else if (ended || !leaps.waits()) {
        handOn(leaps, sink);
        continue;
      }
      sink.setAside(unstored);
      if (readAside(sink) || ended) {
        continue;
      }
      // The input has paused. The rows before the leap do not wait with it.
      if (sink.holdsRows()) {
        return true;
      } else if (leaps.isOverdue()) {
        handOn(leaps, sink);
      } else {
        LockSupport.parkNanos(POLL_NANOS);
        pace.startBatch();
      }
    }
    return !ended;
  }

  /** Reads on, and tells whether that ended in a row which is set aside. */
  private boolean readAside(EdgeSink sink) throws IOException {
    RuntimeException failure = null;
    try {
      ended = !source.read(sink);
    } catch (Fault | IOException | UncheckedIOException e) {
      if (!sink.isAside()) {
        throw e;
      }
      sink.dropRow();
      failure = e instanceof IOException io ? new UncheckedIOException(io) : (RuntimeException) e;
      ended = !(e instanceof Fault fault && fault.skippable());
    }
    EdgeSink.Step step = sink.isAside() ? sink.takeAside() : null;
    if (step == null || (step.updates().size() == 0 && failure == null)) {
      return false;
    }
    unstored = step.unstored();
    sink.leaps().add(new Row(step, source.place(), failure), step.updates());
    return true;
  }

  private void handOn(Leaps<Row> leaps, EdgeSink sink) {
    Row row = leaps.first();
    String objection = leaps.objection();
    RuntimeException failure = objection != null ? Fault.ofRow(objection) : row.failure();
    leaps.remove(failure == null);
    if (failure != null) {
      refusedAt = row.place();
      throw failure;
    }
    sink.append(row.step());
  }

  @Override
  public String place() {
    return refusedAt != null ? refusedAt : source.place();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
