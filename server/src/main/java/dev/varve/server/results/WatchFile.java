package dev.varve.server.results;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.core.BadInputException;
import dev.varve.core.VarveException;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The requests that created the service's watches, as {@code {"watches": [...]}}. */
final class WatchFile {
  private WatchFile() {}

  static List<ObjectNode> read(Path file) {
    try {
      JsonNode watches = Json.parse(Files.readAllBytes(file)).path("watches");
      if (!watches.isArray()
          || !watches.valueStream().allMatch(watch -> watch.path("id").isTextual())) {
        throw new Refusal(400, "it must list watches, each with an id");
      }
      return watches.valueStream().map(ObjectNode.class::cast).toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException | Refusal e) {
      throw new BadInputException(
          "cannot read "
              + file
              + ": "
              + e.getMessage()
              + "; mend that file, or delete it to start with no watches",
          e);
    }
  }

  /** Replaces the file, all at once and durably. */
  static void write(Path file, List<ObjectNode> watches) {
    ObjectNode content = Json.object();
    content.putArray("watches").addAll(watches);
    Path partial = file.resolveSibling(file.getFileName() + ".new");
    try {
      Files.write(partial, Json.bytes(content));
      sync(partial);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      sync(requireNonNull(file.toAbsolutePath().getParent()));
    } catch (IOException e) {
      throw new VarveException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }

  private static void sync(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    }
  }
}
