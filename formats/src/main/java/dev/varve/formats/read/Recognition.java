package dev.varve.formats.read;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the rows of a part turned out to be, when they go on past all that the store is known to
 * have. Most are new, and some are in doubt.
 *
 * @param name the part's
 * @param origin the part's
 * @param had the longest bookmark that the part starts with
 * @param seen the rows that were compared
 * @param ended whether those are all that the part has
 */
record Recognition(
    String name, Origin origin, @Nullable Bookmark had, RowDigest seen, boolean ended) {
  static final String REPLACED =
      " does not start with the rows that it had before, so all count as new";

  /** Refuses rows that the store may have, and notes new ones that look like those it has. */
  void judge(Bookmarks marks) {
    Set<Bookmark> here = marks.index.at(origin);
    if (origin.isStream()) {
      // What was compared in vain cannot be read again.
      if (had != null || !here.isEmpty() || seen.steps() > 1) {
        throw new BadInputException(
            Printable.of(name)
                + " does not start with the rows that the store has of it; send the whole stream"
                + " again, or leave out --resume if these are new rows");
      }
    } else if (had != null) {
      for (Bookmark longer : marks.index.grownFrom(had)) {
        if (longer.isAt(origin) || (ended && seen.steps() < longer.steps())) {
          throw changed(name, longer.steps());
        }
      }
    } else {
      judgeUnknown(here, marks);
    }
  }

  private void judgeUnknown(Set<Bookmark> here, Bookmarks marks) {
    if (marks.index.wasReadOtherwise(origin)) {
      throw new BadInputException(
          Printable.of(name)
              + " starts like a file that the store has read with other options, such as --columns,"
              + " --weight or --kind; give those, or read it into a new store. With --again, all"
              + " its rows are taken as well");
    }
    for (Bookmark mark : here) {
      // A file that needed mending was most likely mended, and is no new one.
      boolean mended = mark.ending() != Bookmark.Ending.WHOLE && mark.head() == seen.head();
      if (mended || marks.mode == Bookmarks.Mode.RESUME) {
        throw changed(name, mark.steps());
      }
    }
    if (!here.isEmpty()) {
      marks.notes.once(Printable.of(name) + REPLACED);
    } else if (seen.steps() > 1) {
      marks.notes.once(
          "a file only starts like one that the store has, so all its rows count as new");
    }
  }

  static BadInputException changed(String name, long steps) {
    return new BadInputException(
        "%s has changed within the %s rows that were ingested, or is read with other options; to take all its rows anew, say --again and leave out --resume"
            .formatted(Printable.of(name), steps));
  }
}
