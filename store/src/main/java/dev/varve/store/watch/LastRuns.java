package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.store.commit.DurableCommit;
import dev.varve.store.view.Version;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The runs that a watch's last full run read, and the commits since. The next full run builds on
 * those, so it pays for what is new to the watch and not for all since the store's last snapshot.
 */
final class LastRuns implements AutoCloseable {
  private record Known(RunSet runs, int epoch, CommitHistory since) {}

  private @Nullable Known known;

  /** The last commit that is in the runs or noted. */
  private long version;

  /** Notes the next commits. It lets go of the runs after a gap, or more than so many updates. */
  void note(List<DurableCommit> commits, int mostUpdates) {
    for (DurableCommit commit : commits) {
      if (known == null
          || commit.version() != version + 1
          || commit.epoch() != known.epoch
          || known.since.updates() > mostUpdates) {
        close();
        return;
      }
      known.since.add(requireNonNull(commit.edges()));
      version++;
    }
  }

  /** Gives a version its runs, and keeps them. */
  void advanceTo(Version next) {
    if (known != null
        && version == next.number()
        && known.epoch == next.epoch()
        && known.runs.stackVersion() > next.runs().stackVersion()) {
      next.buildOn(known.runs.stack(), known.since, known.since.updates());
    }
    RunStack stack = next.asRuns().stack();
    Known kept =
        new Known(
            RunSet.of(stack, next.number()).retain(),
            next.epoch(),
            new CommitHistory(stack.shape()));
    close();
    known = kept;
    version = next.number();
  }

  @Override
  public void close() {
    if (known != null) {
      known.runs.release();
      known = null;
    }
  }
}
