package dev.varve.store;

import dev.varve.Medium;
import dev.varve.SnapshotInfo;
import dev.varve.Status;
import dev.varve.Tier;
import dev.varve.View;
import dev.varve.adjacency.HotGraph;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.Stripe;
import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Topology;
import dev.varve.recovery.Catalog;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Settings;
import dev.varve.recovery.SnapshotState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Describes a store, as its writer or as a reader sees it. */
final class Statuses {
  private Statuses() {}

  static Status of(Writer writer, Supplier<View> views) {
    HotGraph hot = writer.opening.hot;
    Settings settings = writer.home.settings();
    Manifest manifest = writer.ledger.manifest();
    List<Run> stack = writer.opening.runs.peek().stack().runs();
    List<Status.Arena> arenas = arenas(writer.home, hot.layout().nodes(), hot::arenaBytes);
    Map<Tier, Long> bytes = new EnumMap<>(Tier.class);
    for (Tier tier : Tier.values()) {
      bytes.put(tier, bytes(writer, tier));
    }
    Map<Tier, Long> capacity =
        new EnumMap<>(
            Map.of(
                Tier.LOG,
                writer.pmem.logBytes(),
                Tier.BUFFERS,
                hot.bufferCapacity(),
                Tier.PMEM,
                writer.pmem.generationsBytes()));
    return new StoreStatus(
        writer.groups.version(),
        settings.shape(),
        writer.groups.events(),
        views,
        medium(writer.medium.name()),
        writer.medium.emulated(),
        settings.batteryBacked(),
        Collections.unmodifiableMap(bytes),
        Collections.unmodifiableMap(capacity),
        Setup.placement(settings),
        numa(settings, writer.topology, hot.layout().nodes()),
        arenas,
        order(manifest, stack),
        manifest.cold().base().order() == Order.AUTO,
        manifest.cold().base().compressed(),
        stack.size(),
        levels(settings.shape(), stack),
        writer.counters.bytesRead.sum(),
        bytesWritten(writer),
        writer.health.failure(),
        writer.health.warning());
  }

  static Status of(Home home, Manifest manifest, Topology topology, Supplier<View> views) {
    Settings settings = home.settings();
    List<Node> nodes = home.nodes(topology);
    List<Status.Arena> arenas =
        arenas(
            home,
            nodes,
            arena ->
                manifest.hot().generations().stream()
                    .mapToLong(filled -> filled.state().tails().get(arena))
                    .sum());
    Map<Tier, Long> bytes =
        new EnumMap<>(
            Map.of(
                Tier.LOG,
                home.bytes(id -> id == manifest.hot().log().id()),
                Tier.BUFFERS,
                0L,
                Tier.PMEM,
                arenas.stream().mapToLong(Status.Arena::bytes).sum(),
                Tier.CHUNKS,
                home.bytes(manifest.runIds()::contains)));
    try (Resources resources = new Resources()) {
      List<Run> stack =
          manifest.cold().newest().runs().stream()
              .map(
                  id -> resources.add(new Run(home.runFiles(), id, settings.shape()), Run::release))
              .toList();
      return new StoreStatus(
          manifest.hot().checkpoint().version(),
          settings.shape(),
          manifest.hot().checkpoint().events(),
          views,
          medium(manifest.hot().medium()),
          manifest.hot().emulated(),
          settings.batteryBacked(),
          Collections.unmodifiableMap(bytes),
          Map.of(),
          Setup.placement(settings),
          numa(settings, topology, nodes),
          arenas,
          order(manifest, stack),
          manifest.cold().base().order() == Order.AUTO,
          manifest.cold().base().compressed(),
          stack.size(),
          levels(settings.shape(), stack),
          0,
          0,
          Optional.empty(),
          Optional.empty());
    }
  }

  /** Returns what a tier holds. Runs that only older snapshots need are not counted. */
  static long bytes(Writer writer, Tier tier) {
    return switch (tier) {
      case LOG -> Math.max(0, writer.log.durable() - writer.log.released());
      case BUFFERS -> writer.opening.hot.bufferedBytes();
      case PMEM ->
          IntStream.range(0, writer.home.settings().spread().arenas())
              .mapToLong(writer.opening.hot::arenaBytes)
              .sum();
      case CHUNKS -> Run.bytes(writer.opening.runs.peek().all());
    };
  }

  static List<SnapshotInfo> snapshots(Manifest manifest) {
    return new Catalog(manifest.cold()).list().stream().map(Statuses::info).toList();
  }

  private static SnapshotInfo info(SnapshotState snapshot) {
    return new SnapshotInfo(
        Optional.of(snapshot.name()).filter(name -> !name.isEmpty()),
        snapshot.version(),
        snapshot.time(),
        snapshot.vertices(),
        snapshot.edges(),
        snapshot.runs().size());
  }

  /** Says what is bound, or why nothing is. */
  private static String numa(Settings settings, Topology topology, List<Node> nodes) {
    if (nodes.stream().allMatch(Node::binds)) {
      return "bound to nodes " + nodes.stream().map(Node::id).toList();
    } else if (!settings.spread().bound()) {
      return "unbound: the placement is none";
    }
    return topology.nodes().isEmpty()
        ? "unbound: there is one node"
        : "unbound: the system forbids binding";
  }

  /** Files count their own writes; persistent memory is written past them. */
  private static long bytesWritten(Writer writer) {
    boolean inFiles = medium(writer.medium.name()) == Medium.FILE;
    return writer.home.disk().bytesWritten()
        + (inFiles ? 0 : writer.log.bytesWritten() + writer.counters.arenaBytes.sum());
  }

  /** A run of format 1 does not say its order, but its store then had the manifest name one. */
  private static Order order(Manifest manifest, List<Run> stack) {
    Order named = manifest.cold().base().order();
    return stack.stream()
        .findFirst()
        .flatMap(Run::order)
        .orElse(named == Order.AUTO ? Order.DEGREE : named);
  }

  private static Medium medium(String name) {
    return Medium.valueOf(name.toUpperCase(Locale.ROOT));
  }

  private static List<Status.Arena> arenas(Home home, List<Node> nodes, IntToLongFunction bytes) {
    return IntStream.range(0, nodes.size())
        .mapToObj(
            i ->
                new Status.Arena(
                    home.arenaDirs().get(i),
                    nodes.get(i).binds() ? OptionalInt.of(nodes.get(i).id()) : OptionalInt.empty(),
                    bytes.applyAsLong(i)))
        .toList();
  }

  private static List<Status.ChunkLevel> levels(Shape shape, List<Run> runs) {
    List<Lists> all = new ArrayList<>();
    for (Direction direction : shape.directions()) {
      runs.forEach(run -> all.addAll(List.of(run.added(direction), run.removed(direction))));
    }
    return runs.isEmpty()
        ? List.of()
        : Arrays.stream(Level.values())
            .filter(level -> level != Level.PACKED || runs.getFirst().isCompressed())
            .map(level -> level(level, all))
            .toList();
  }

  private static Status.ChunkLevel level(Level level, List<Lists> all) {
    long lists = 0;
    long bytes = 0;
    long used = 0;
    for (Lists some : all) {

      lists +=
          level == Level.MINI
              ? some.entries() - some.stripes().stream().mapToLong(Stripe::slots).sum()
              : 0;
      for (Stripe stripe : some.stripes()) {
        if (stripe.level() == level) {
          lists += stripe.slots();
          bytes += stripe.bytes() + some.weightBytes(stripe);
          used +=
              stripe.usedBytes()
                  + (level == Level.PACKED
                      ? some.weightBytes(stripe)
                      : some.weighted() ? 2 * stripe.usedBytes() : 0);
        }
      }
    }
    String name =
        switch (level) {
          case MINI -> "mini";
          case L0 -> "4k";
          case L1 -> "32k";
          case L2 -> "256k";
          case L3 -> "2m";
          case SUPER -> "super";
          case PACKED -> "packed";
        };
    return new Status.ChunkLevel(name, lists, bytes, bytes - used);
  }
}
