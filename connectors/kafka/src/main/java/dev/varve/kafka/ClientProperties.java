package dev.varve.kafka;

import dev.varve.core.BadInputException;
import java.util.HashMap;
import java.util.Map;

/** The user's client properties, between defaults and the few that exactly-once ingest fixes. */
final class ClientProperties {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "client.id", "varve",
          "max.poll.records", "20000",
          "max.partition.fetch.bytes", "4194304",
          "receive.buffer.bytes", "-1",
          "request.timeout.ms", "15000",
          "enable.metrics.push", "false");

  private static final Map<String, String> FIXED =
      Map.of(
          "isolation.level", "read_committed",
          "auto.offset.reset", "none",
          "enable.auto.commit", "false",
          "allow.auto.create.topics", "false");

  private ClientProperties() {}

  static Map<String, Object> of(KafkaOptions options) {
    if (!options.properties.containsKey("bootstrap.servers")) {
      throw new BadInputException("no broker is named; give --bootstrap-server HOST:PORT");
    }
    Map<String, Object> all = new HashMap<>(DEFAULTS);
    all.putAll(options.properties);
    all.putIfAbsent("default.api.timeout.ms", all.get("request.timeout.ms"));
    // The admin client refuses a call's timeout that is below that of one request.
    if (!options.properties.containsKey("request.timeout.ms")) {
      all.put("request.timeout.ms", all.get("default.api.timeout.ms"));
    }
    FIXED.forEach(
        (name, value) -> {
          Object given = all.put(name, value);
          if (given != null && !given.equals(value)) {
            options.notices.accept(
                name + "=" + given + " is ignored: exactly-once ingest needs " + value);
          }
        });
    return all;
  }
}
