package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a document may ask of its parser. */
class DocumentsTest {
  private static List<String> read(String text) {
    return Rows.ofMessage(text, new ReadOptions());
  }

  @Test
  void noEntityIsExpanded(@TempDir Path directory) {
    Path secret = Rows.write(directory.resolve("secret"), "hidden");
    for (String entity : List.of("SYSTEM '" + secret.toUri() + "'", "'inner'")) {
      assertThatThrownBy(
              () ->
                  read(
                      "<?xml version='1.0'?><!DOCTYPE graphml [<!ENTITY e "
                          + entity
                          + ">]><graphml><graph><edge source='a' target='b'><data key='weight'>&e;</data></edge></graph></graphml>"))
          .hasMessageContaining("malformed XML")
          .hasMessageNotContaining("hidden");
    }
  }

  @Test
  void nestingHasALimit() {
    for (String text :
        List.of(
            "<graphml>" + "<graph>".repeat(100_000),
            "graph [ " + "a [ ".repeat(100_000),
            "{\"links\": [" + "{\"data\": ".repeat(100_000))) {
      assertThatThrownBy(() -> read(text))
          .isInstanceOf(BadInputException.class)
          .hasMessageMatching("(?i).*(depth|deeper).*");
    }
  }
}
