package dev.varve.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.server.http.Arguments;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Route;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class ArgumentsTest {
  private static final Route ROUTE =
      new Route("GET", List.of("", "{key}"), List.of("at"), Route.Access.USUAL, _ -> null);

  @Property(tries = 300, seed = "1")
  void anyTextSurvivesThePathAndTheQuery(@ForAll String text) {
    String escaped = Served.escape(text);
    Arguments given = Arguments.of(ROUTE, List.of("", escaped), "at=" + escaped);
    assertThat(given.text("key")).isEqualTo(text);
    assertThat(given.text("at")).isEqualTo(text);
  }

  @Property(tries = 500, seed = "1")
  void anyEscapesAreReadOrRefused(
      @ForAll @Chars({'%', '+', 'c', '3', 'a', '9', 'z', 'é'}) @StringLength(max = 7) String raw) {
    try {
      assertThat(Arguments.of(ROUTE, List.of("", raw), null).text("key")).doesNotContain("\ufffd");
    } catch (Refusal refusal) {
      assertThat(refusal.status).isEqualTo(400);
    }
  }
}
