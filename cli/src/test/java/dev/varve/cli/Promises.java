package dev.varve.cli;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An interface as lines of the form {@code subject: fact}. A fact is something that users may rely
 * on, so losing one breaks them. One that starts with "requires" is something that they must
 * supply, so a subject that gains one breaks them.
 */
final class Promises {
  private static final String DEMAND = ": requires ";

  private final SortedSet<String> lines = new TreeSet<>();

  Promises() {}

  Promises(Collection<String> recorded) {
    lines.addAll(recorded);
  }

  void offer(String subject, String fact) {
    lines.add(subject + ": " + fact);
  }

  void demand(String subject, String what) {
    lines.add(subject + DEMAND + what);
  }

  List<String> lines() {
    return List.copyOf(lines);
  }

  /** Returns the changes from these promises to {@code later} that would break a user. */
  List<String> brokenBy(Promises later) {
    Set<String> subjects = lines.stream().map(Promises::subject).collect(Collectors.toSet());
    return Stream.concat(
            notIn(later).filter(line -> !line.contains(DEMAND)).map(line -> "- " + line),
            later
                .notIn(this)
                .filter(line -> line.contains(DEMAND) && subjects.contains(subject(line)))
                .map(line -> "+ " + line))
        .toList();
  }

  /** Returns all changes from these promises to {@code later}. */
  List<String> changesTo(Promises later) {
    return Stream.concat(
            notIn(later).map(line -> "- " + line), later.notIn(this).map(line -> "+ " + line))
        .toList();
  }

  private Stream<String> notIn(Promises other) {
    return lines.stream().filter(line -> !other.lines.contains(line));
  }

  private static String subject(String line) {
    return line.substring(0, line.indexOf(": "));
  }
}
