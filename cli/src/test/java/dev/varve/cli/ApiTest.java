package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the library, the command and the service to their records in {@code api/}. */
class ApiTest {
  /** Set by bin/record-api. */
  private static final String RECORD = System.getProperty("varve.record", "");

  @Test
  void theLibraryIsAsRecorded() throws Exception {
    hold("library.txt", LibraryApi.describe());
  }

  @Test
  void theCommandIsAsRecorded() throws IOException {
    hold("command.txt", CommandApi.describe());
  }

  @Test
  void theServiceIsAsRecorded() throws IOException {
    Path document = Cli.ROOT.resolve("server/src/main/resources/dev/varve/server/openapi.json");
    hold("service.txt", ServiceApi.describe(Files.readString(document)));
  }

  private static void hold(String name, Promises now) throws IOException {
    Path file = Cli.ROOT.resolve("api").resolve(name);
    Promises recorded = new Promises(Files.readAllLines(file));
    if (!RECORD.equals("breaking")) {
      refuse(recorded.brokenBy(now), "These changes break what api/" + name + " promises:");
    }
    if (RECORD.isEmpty()) {
      refuse(
          recorded.changesTo(now), "These changes break nobody. Run bin/record-api to keep them:");
    } else {
      Files.write(file, now.lines());
    }
  }

  private static void refuse(List<String> changes, String why) {
    assertThat(changes).withFailMessage(() -> why + "\n" + String.join("\n", changes)).isEmpty();
  }
}
