package dev.varve.cli;

import java.util.List;

/**
 * What becomes of a block of the manual that is neither a figure nor, as {@code java} and {@code
 * console} blocks are, run without more ado.
 *
 * @param words some text that tells the block from the others on its page
 */
record Listed(String page, String words, Fate fate, String detail) {
  enum Fate {
    /** {@link ManualCodeTest} runs it, and the detail is part of what it prints. */
    RUN,
    /** The test that the detail names takes it from the page and runs it. */
    ELSEWHERE,
    /** The detail says why no test runs it. */
    NOT_RUN
  }

  private static final String NEEDS_SPARK =
      "needs an installed Spark; SessionTest makes such calls";

  static final List<Listed> ALL =
      List.of(
          run("docs/service.md", "varve serve", "\"vertex\":\"grace\""),
          run("docs/kafka.md", "varve consume", "applied 1 record"),
          elsewhere("docs/kafka.md", "echo", "ManualCodeTest.theScriptsRun sends its value"),
          run("docs/alerts.md", "varve serve", "\"total\":1"),
          elsewhere("docs/alerts.md", "import json", "ServeTest.theGuidesPythonPrintsARing"),
          run("docs/spark.md", "varve consume", "monday"),
          run("docs/spark.md", "varve ingest", "2 rows"),
          run("examples/README.md", "Embedding.java", "the most central is alan"),
          elsewhere("README.md", "bin/varve ingest", "CloneTest"),
          elsewhere("docs/service.md", "[{\"source\"", "ManualCodeTest.theServiceTakesItsJson"),
          notRun("docs/library.md", "<dependency>", "is no program; CloneTest has such a project"),
          notRun("README.md", "bin/test", "is the test command itself"),
          notRun(
              "docs/contributing.md", "JAZZER_FUZZ", "is a test command, which fuzzes for minutes"),
          notRun("docs/benchmarks.md", "bin/bench", "is the benchmark"),
          notRun("docs/spark.md", "bench-scan", "is a benchmark"),
          notRun(
              "docs/service.md",
              "import duckdb",
              "needs Python; AlgorithmOptionsTest reads those tables"),
          notRun("docs/pmem.md", "ndctl", "formats NVDIMMs as root"),
          notRun("docs/spark.md", "spark-shell", NEEDS_SPARK),
          notRun("docs/spark.md", "GraphFrame(", NEEDS_SPARK),
          notRun("docs/spark.md", "minWeight", NEEDS_SPARK),
          notRun("docs/spark.md", "val events", NEEDS_SPARK),
          notRun("docs/spark.md", "write.parquet", NEEDS_SPARK));

  /** Returns the blocks that no test would run, and for which no entry of their own says why. */
  static List<Fence> unaccounted(List<Fence> fences) {
    return fences.stream()
        .filter(Listed::needsEntry)
        .filter(fence -> ALL.stream().noneMatch(entry -> entry.in(fences).equals(List.of(fence))))
        .toList();
  }

  List<Fence> in(List<Fence> fences) {
    return fences.stream()
        .filter(
            fence -> needsEntry(fence) && fence.page().equals(page) && fence.text().contains(words))
        .toList();
  }

  private static boolean needsEntry(Fence fence) {
    return !fence.isFigure() && !fence.is("java") && !fence.is("console");
  }

  private static Listed run(String page, String words, String prints) {
    return new Listed(page, words, Fate.RUN, prints);
  }

  private static Listed elsewhere(String page, String words, String test) {
    return new Listed(page, words, Fate.ELSEWHERE, test);
  }

  private static Listed notRun(String page, String words, String reason) {
    return new Listed(page, words, Fate.NOT_RUN, reason);
  }
}
