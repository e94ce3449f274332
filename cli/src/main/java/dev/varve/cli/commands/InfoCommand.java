package dev.varve.cli.commands;

import dev.varve.Status;
import dev.varve.Tier;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.JsonObject;
import dev.varve.cli.output.Units;
import dev.varve.core.Combine;
import dev.varve.core.internal.Times;
import dev.varve.formats.Printable;
import dev.varve.server.tables.EventTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Say what a store holds, and how it is set up.")
public final class InfoCommand extends StoreCommand {
  private static final int LABEL_WIDTH = 12;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public void run(Console console) {
    try (VarveReader reader = reading.open(store)) {
      View view = reading.view(reader, console);
      Status status = reader.status();
      Combine rule = reading.given.reading().combine().orElse(status.combine());
      Optional<SortedMap<String, Long>> events = view.window().map(_ -> view.eventCounts());
      console.println(
          json
              ? asJson(view, status, rule, events).toString()
              : asText(view, status, rule, events));
    }
  }

  private static JsonObject asJson(
      View view, Status status, Combine rule, Optional<SortedMap<String, Long>> events) {
    JsonObject kinds = new JsonObject();
    events.map(EventTable::byKind).ifPresent(counts -> counts.forEach(kinds::put));
    JsonObject bytes = new JsonObject();
    for (Tier tier : Tier.values()) {
      bytes.put(lower(tier), status.bytes().getOrDefault(tier, 0L));
    }
    return new JsonObject()
        .put("vertices", view.vertexCount())
        .put("edges", view.edgeCount())
        .put("events", events.map(EventTable::total))
        .put("kinds", kinds)
        .put("directed", view.directed())
        .put("bipartite", status.bipartite())
        .put("weighted", view.weighted())
        .put("combine", rule)
        .put("window", view.window().map(window -> window.length().map(Times::text).orElse("all")))
        .put("step", view.window().map(window -> Times.text(window.step())))
        .put("clock", view.clock())
        .put("version", view.version())
        .put("medium", status.medium())
        .put("emulated", status.emulated())
        .put("batteryBacked", status.batteryBacked())
        .put("bytes", bytes)
        .put("placement", lower(status.placement()))
        .put("numa", status.numa())
        .put("arenas", status.arenas().stream().map(InfoCommand::asJson).toList())
        .put("order", lower(status.order()))
        .put("autoOrder", status.choosesOrder())
        .put("compressed", status.compressed())
        .put("runs", status.runs())
        .put("levels", status.levels().stream().map(InfoCommand::asJson).toList());
  }

  private static JsonObject asJson(Status.Arena arena) {
    JsonObject json =
        new JsonObject().put("directory", arena.directory()).put("bytes", arena.bytes());
    arena.node().ifPresent(node -> json.put("node", node));
    return json;
  }

  private static JsonObject asJson(Status.ChunkLevel level) {
    return new JsonObject()
        .put("name", level.name())
        .put("lists", level.lists())
        .put("bytes", level.bytes())
        .put("wastedBytes", level.wastedBytes());
  }

  private static String asText(
      View view, Status status, Combine rule, Optional<SortedMap<String, Long>> events) {
    List<String> tiers = new ArrayList<>();
    for (Tier tier : Tier.values()) {
      tiers.add(lower(tier) + " " + Units.bytes(status.bytes().getOrDefault(tier, 0L)));
    }
    List<String> lines = new ArrayList<>();
    lines.add(line("vertices", view.vertexCount()));
    lines.add(line("edges", view.edgeCount()));
    events.ifPresent(
        counts -> {
          lines.add(line("events", EventTable.total(counts)));
          EventTable.byKind(counts)
              .forEach((kind, count) -> lines.add(line("kind", kind + ": " + count)));
        });
    lines.add(line("directed", view.directed() + (status.bipartite() ? ", bipartite" : "")));
    lines.add(line("weighted", view.weighted()));
    if (rule != Combine.LAST) {
      lines.add(line("combine", rule));
    }
    view.window().ifPresent(window -> lines.add(line("window", window)));
    view.clock().ifPresent(clock -> lines.add(line("clock", clock)));
    lines.add(line("version", view.version()));
    lines.add(
        line(
            "medium",
            status.medium()
                + (status.emulated() ? " (emulated)" : "")
                + (status.batteryBacked() ? ", battery-backed" : "")));
    lines.add(line("bytes", String.join(", ", tiers)));
    lines.add(line("numa", status.numa() + "; placement " + lower(status.placement())));
    for (Status.Arena arena : status.arenas()) {
      String node = arena.node().isPresent() ? ", on node " + arena.node().getAsInt() : "";
      lines.add(line("arena", arena.directory() + ": " + Units.bytes(arena.bytes()) + node));
    }
    String order =
        ", in "
            + lower(status.order())
            + " order"
            + (status.choosesOrder() ? ", chosen by auto" : "")
            + (status.compressed() ? ", compressed" : "");
    lines.add(line("runs", status.runs() + (status.runs() > 0 ? order : "")));
    status.levels().forEach(level -> lines.add(line("level " + level.name(), describe(level))));
    return String.join("\n", lines);
  }

  private static String describe(Status.ChunkLevel level) {
    String lists = Units.count(level.lists(), "list", "lists");
    if (level.bytes() == 0) {
      return lists;
    }
    String waste = Units.tenths(100.0 * level.wastedBytes() / level.bytes());
    return lists + " in " + Units.bytes(level.bytes()) + ", " + waste + "% waste";
  }

  private static String line(String label, Object value) {
    return label + " ".repeat(LABEL_WIDTH - label.length() + 1) + Printable.of(value.toString());
  }

  private static String lower(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
