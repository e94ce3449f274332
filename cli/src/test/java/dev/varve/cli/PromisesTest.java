package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Shows that the records tell a breaking change from an addition. */
class PromisesTest {
  /** Whether it breaks, a type, and what it becomes. {@code +} stands for "public". */
  private static final String JAVA =
      """
      true  | +class T { +void m() {} }             | +class T {}
      true  | +class T { +void m() {} }             | +class T { protected void m() {} }
      true  | +class T { +void m() {} }             | +class T { +static void m() {} }
      true  | +class T { +void m() {} }             | +class T { +final void m() {} }
      true  | +class T { +void m() {} }             | +class T { +void m() throws Exception {} }
      true  | +class T { +void m(int i) {} }        | +class T { +void m(long i) {} }
      true  | +class T { +void m(int... i) {} }     | +class T { +void m(int[] i) {} }
      true  | +class T { +T m() { return this; } }  | +class T { +void m() {} }
      true  | +class T { +Class<Long> f; }          | +class T { +Class<Byte> f; }
      true  | +class T { +static final int N = 1; } | +class T { +static final int N = 2; }
      true  | +class T {}                           | class T {}
      true  | +class T {}                           | +final class T {}
      true  | +class T {}                           | +abstract class T { +T() {} }
      true  | +class T {}                           | +class T { +T(int i) {} }
      true  | +class T<E> {}                        | +class T<E extends Number> {}
      true  | +class T extends Error {}             | +class T extends Exception {}
      true  | +class T extends B {} static class B { protected int f; } | +class T extends B {} static class B {}
      true  | +interface T {}                       | +interface T { void m(); }
      true  | +interface T {}                       | +interface T extends Runnable {}
      true  | +interface T { default void m() {} }  | +interface T { void m(); }
      true  | +interface T { T m(); }               | +interface T { @Nullable T m(); }
      true  | +interface T {}                       | +sealed interface T {} record A() implements T {}
      true  | +record T(int a) {}                   | +record T(int a, int b) { +T(int a) { this(a, 0); } }
      true  | +record T(int a, int b) {}            | +record T(int b, int a) {}
      true  | +enum T { A, B }                      | +enum T { A }
      true  | +sealed interface T {} +record A() implements T {} | +sealed interface T {} +record A() implements T {} +record B() implements T {}
      false | +class T {}                           | +class T { +void m() {} }
      false | +class T { void m() {} }              | +class T {}
      false | +final class T {}                     | +class T {}
      false | +class T { +void m() {} }             | +class T extends B {} +static class B { +void m() {} }
      false | +interface T {}                       | +interface T { default void m() {} }
      false | +interface T { void m(); }            | +interface T { default void m() {} }
      false | +interface T {}                       | +interface T {} +interface U { void m(); }
      false | +enum T { A }                         | +enum T { A, B }
      false | +sealed interface T {} enum A implements T {} | +sealed interface T { int ordinal(); } enum A implements T {}
      """;

  private static final String OPEN_API =
      """
      {"paths": {"/edges": {"post": {
        "parameters": [{"$ref": "#/at"}],
        "requestBody": {"content": {"application/json": {"schema":
          {"type": "object", "required": [], "properties": {"op": {"type": "string", "enum": ["+"]}}}}}},
        "responses": {"200": {"content": {"application/json": {"schema":
          {"type": "object", "required": ["n"], "properties": {"n": {"type": "integer"}}}}}}}}}},
       "at": {"in": "query", "name": "at", "required": false, "schema": {"type": "string"}}}
      """;

  @Test
  void changesToJavaTypesAreJudged(@TempDir Path directory) throws Exception {
    List<String[]> cases = JAVA.lines().map(line -> line.split(" *\\| ", -1)).toList();
    List<Promises> before = compile(directory.resolve("before"), cases, 1);
    List<Promises> after = compile(directory.resolve("after"), cases, 2);
    for (int i = 0; i < cases.size(); i++) {
      assertThat(!before.get(i).brokenBy(after.get(i)).isEmpty())
          .as(
              "%s to %s: %s",
              cases.get(i)[1], cases.get(i)[2], before.get(i).changesTo(after.get(i)))
          .isEqualTo(Boolean.parseBoolean(cases.get(i)[0]));
    }
  }

  @Test
  void changesToOptionsAreJudged() {
    Promises before = command(OptionSpec.builder("--all"));
    assertThat(before.brokenBy(command(OptionSpec.builder("--all", "-a")))).isEmpty();
    assertThat(before.brokenBy(command(OptionSpec.builder("--any")))).containsExactly("- x: --all");
    assertThat(before.brokenBy(command(OptionSpec.builder("--all").type(int.class))))
        .containsExactly("- x: --all");
    assertThat(before.brokenBy(command(OptionSpec.builder("--all").required(true))))
        .containsExactly("+ x: requires --all");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | /edges       | /links
          true  | "post"       | "put"
          true  | "name": "at" | "name": "as"
          true  | false        | true
          true  | []           | ["op"]
          true  | ["+"]        | ["-"]
          true  | ["n"]        | []
          true  | integer      | string
          true  | 200          | 201
          false | ["+"]        | ["+", "-"]
          false | {"n":        | {"m": {"type": "string"}, "n":
          """)
  void changesToRoutesAreJudged(boolean breaks, String from, String to) throws IOException {
    Promises before = ServiceApi.describe(OPEN_API);
    Promises after = ServiceApi.describe(OPEN_API.replace(from, to));
    assertThat(before.changesTo(after)).isNotEmpty();
    assertThat(!before.brokenBy(after).isEmpty()).isEqualTo(breaks);
  }

  private static Promises command(OptionSpec.Builder option) {
    return CommandApi.describe(CommandSpec.create().name("x").addOption(option.build()));
  }

  /** Compiles one column of the cases, each as the members of a class of its own. */
  private static List<Promises> compile(Path directory, List<String[]> cases, int column)
      throws Exception {
    Files.createDirectories(directory);
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
    for (int i = 0; i < cases.size(); i++) {
      String members =
          cases.get(i)[column].replaceAll("\\+(final |abstract |)class", "+static $1class");
      String source =
          "import org.jspecify.annotations.Nullable; +class C" + i + "{" + members + "}";
      Path file = directory.resolve("C" + i + ".java");
      arguments.add(Files.writeString(file, source.replace("+", "public ")).toString());
    }
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(javac.run(System.out, System.err, arguments.toArray(String[]::new))).isZero();
    List<Promises> described = new ArrayList<>();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {directory.toUri().toURL()})) {
      for (int i = 0; i < cases.size(); i++) {
        described.add(LibraryApi.describe(List.of(loader.loadClass("C" + i).getDeclaredClasses())));
      }
    }
    return described;
  }
}
