package dev.varve.formats.read.columns;

import java.util.ArrayList;
import java.util.List;

/** What a table leaves open. All of it goes into one refusal, so that one more try is enough. */
final class Questions {
  private final List<String> causes = new ArrayList<>();
  private final List<String> options = new ArrayList<>();

  /** Takes what is open, and the options that settle it. Words in capitals are to be filled in. */
  void ask(String cause, String settledBy) {
    causes.add(cause);
    options.add(settledBy);
  }

  void raise(Sample sample) {
    if (!causes.isEmpty()) {
      throw sample.question(String.join(", and ", causes), String.join(" ", options));
    }
  }
}
