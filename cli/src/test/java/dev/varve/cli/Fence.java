package dev.varve.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A fenced block of the manual. Its page is a path in the checkout. */
record Fence(String page, String language, String text) {
  private static final Pattern FENCE =
      Pattern.compile("(?ms)^ *(```+|~~~+) *(\\w*)[^\n]*\n(.*?)^ *\\1");
  private static final Pattern COMMAND =
      Pattern.compile("(?m)^(\\$ |(\\w+=\\S* )*(varve|mvn|java|curl|bin/\\w+)( |$))");

  static List<Fence> all() throws IOException {
    List<Fence> all = new ArrayList<>(on("README.md"));
    all.addAll(on("examples/README.md"));
    try (Stream<Path> pages = Files.list(Cli.ROOT.resolve("docs"))) {
      for (Path page : pages.filter(file -> file.toString().endsWith(".md")).sorted().toList()) {
        all.addAll(on("docs/" + page.getFileName()));
      }
    }
    return all;
  }

  static List<Fence> on(String page) throws IOException {
    return parse(page, Files.readString(Cli.ROOT.resolve(page)));
  }

  static Fence first(String page, String language) throws IOException {
    return on(page).stream().filter(fence -> fence.is(language)).findFirst().orElseThrow();
  }

  static List<Fence> parse(String page, String markdown) {
    return FENCE
        .matcher(markdown)
        .results()
        .map(found -> new Fence(page, found.group(2), unindented(found.group(3))))
        .toList();
  }

  /**
   * A block that is not indented keeps the tabs at the ends of its lines, which are empty cells.
   */
  private static String unindented(String text) {
    return text.startsWith(" ") ? text.stripIndent() : text;
  }

  boolean is(String wanted) {
    return language.equals(wanted);
  }

  /** Tells whether there is nothing to run here, as in a diagram or a byte layout. */
  boolean isFigure() {
    return language.matches("|text|mermaid") && !COMMAND.matcher(text).find();
  }

  /**
   * Returns a source file that runs these statements. If they open no store, they are given one.
   */
  String asProgram() {
    StringBuilder source = new StringBuilder();
    LibraryApi.packages().stream()
        .filter(name -> !name.endsWith(".crashtest") || text.contains("CrashTest"))
        .forEach(name -> source.append("import ").append(name).append(".*;\n"));
    if (text.contains("assert")) {
      source.append("import static org.junit.jupiter.api.Assertions.*;\n");
    }
    String body =
        text.contains("Varve.open")
            ? text
            : """
            try (Varve store = Varve.open(Path.of("given"))) {
              store.commit(new Batch().add("ada", "grace").add("alan", "grace"));
              %s
            }
            """
                .formatted(text);
    return source + "\nvoid main() throws Exception {\n" + body + "}\n";
  }

  @Override
  public String toString() {
    return page + ": " + text.lines().findFirst().orElse("");
  }
}
