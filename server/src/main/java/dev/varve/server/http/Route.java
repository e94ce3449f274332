package dev.varve.server.http;

import java.util.List;
import java.util.Optional;

/**
 * One thing that the service answers.
 *
 * @param template the path, where one segment may be a {@code {name}} that stands for any text
 * @param parameters the query parameters that it takes; any other is refused
 */
public record Route(
    String method, List<String> template, List<String> parameters, Access access, Action action) {
  /** What a request must get past. */
  public enum Access {
    /** The token, and the limit on requests. */
    USUAL,
    /** The token only, so that a busy service can still be watched. */
    MONITOR,
    /** Neither: the answer tells nothing of the graph. */
    OPEN
  }

  /** Carries a request out. */
  @FunctionalInterface
  public interface Action {
    Reply answer(Call call);
  }

  public static List<String> segments(String path) {
    return List.of(path.split("/", -1));
  }

  public String path() {
    return String.join("/", template);
  }

  boolean matches(List<String> segments) {
    if (segments.size() != template.size()) {
      return false;
    }
    for (int i = 0; i < segments.size(); i++) {
      if (!isVariable(template.get(i)) && !template.get(i).equals(segments.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the segment that is a variable, braces included. */
  Optional<String> variable() {
    return template.stream().filter(Route::isVariable).findFirst();
  }

  private static boolean isVariable(String segment) {
    return segment.startsWith("{");
  }
}
