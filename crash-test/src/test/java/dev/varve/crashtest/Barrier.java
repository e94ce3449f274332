package dev.varve.crashtest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line of the store's source that calls a fence or a sync. */
record Barrier(String className, String method, int line) {
  private static final List<String> MODULES =
      List.of(
          "platform",
          "keys",
          "log",
          "buffers",
          "pmem-store",
          "adjacency",
          "chunk-store",
          "recovery",
          "store");
  private static final Pattern CALL =
      Pattern.compile("(?<!void )\\b(sync\\w*|drain|force)\\(|::(sync\\w*|drain|force)\\b");
  private static final Pattern METHOD =
      Pattern.compile("^(?:  ){1,2}(?:\\w[\\w<>.@, \\[\\]]* )(\\w+)\\((.*\\) \\{)?$");

  /** Reads them from the source, so that none can be missing just because no test reaches it. */
  static List<Barrier> all() throws IOException {
    List<Barrier> barriers = new ArrayList<>();
    for (String module : MODULES) {
      Path sources = Path.of(System.getProperty("varve.root", ".."), module, "src/main/java");
      try (Stream<Path> files = Files.walk(sources)) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          String name = sources.relativize(file).toString().replace(".java", "").replace('/', '.');
          find(name, Files.readAllLines(file), barriers);
        }
      }
    }
    return barriers;
  }

  /** Returns the class and the method. */
  String place() {
    return className.substring(className.lastIndexOf('.') + 1) + "." + method;
  }

  /** Tells whether the calling thread is inside this line. */
  boolean isOnStack() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(24)
                    .anyMatch(
                        frame ->
                            (frame.getClassName() + "$").startsWith(className + "$")
                                && frame.getLineNumber() == line));
  }

  @Override
  public String toString() {
    return place() + ", line " + line;
  }

  private static void find(String className, List<String> lines, List<Barrier> into) {
    String method = "";
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      Matcher declaration = METHOD.matcher(line);
      if (declaration.matches() && !line.strip().matches("(return|new|throw) .*")) {
        method = declaration.group(1);
      } else if (!line.strip().matches("(/\\*|\\*|//).*") && CALL.matcher(line).find()) {
        into.add(new Barrier(className, method, i + 1));
      }
    }
  }
}
