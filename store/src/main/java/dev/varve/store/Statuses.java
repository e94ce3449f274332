package dev.varve.store;

import dev.varve.Medium;
import dev.varve.SnapshotInfo;
import dev.varve.Status;
import dev.varve.Tier;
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
import dev.varve.recovery.Home;
import dev.varve.recovery.KeptSnapshots;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes a store, as its writer or as a reader sees it. */
final class Statuses {
  private Statuses() {}

  static Status of(Writer writer) {
    Map<Tier, Long> bytes = new EnumMap<>(Tier.class);
    for (Tier tier : Tier.values()) {
      bytes.put(tier, bytes(writer, tier));
    }
    List<Status.Arena> arenas =
        arenas(writer.home, writer.topology, writer.opening.hot::arenaBytes);
    return of(
        writer.ledger.manifest(),
        writer.opening.runs.peek().stack().runs(),
        numa(writer.home, writer.topology),
        arenas,
        bytes,
        writer);
  }

  static Status of(Home home, Manifest manifest, Topology topology) {
    List<Status.Arena> arenas =
        arenas(
            home,
            topology,
            arena ->
                manifest.hot().generations().stream()
                    .mapToLong(filled -> filled.state().tails().get(arena))
                    .sum());
    Map<Tier, Long> bytes = new EnumMap<>(Tier.class);
    bytes.put(Tier.LOG, home.bytes(id -> id == manifest.hot().log().id()));
    bytes.put(Tier.BUFFERS, 0L);
    bytes.put(Tier.PMEM, arenas.stream().mapToLong(Status.Arena::bytes).sum());
    bytes.put(Tier.CHUNKS, home.bytes(manifest.runIds()::contains));
    try (Resources resources = new Resources()) {
      List<Run> stack =
          manifest.cold().newest().runs().stream()
              .map(
                  id ->
                      resources.add(
                          new Run(home.runFiles(), id, home.settings().shape()), Run::release))
              .toList();
      return of(manifest, stack, numa(home, topology), arenas, bytes, null);
    }
  }

  private static Status of(
      Manifest manifest,
      List<Run> stack,
      String numa,
      List<Status.Arena> arenas,
      Map<Tier, Long> bytes,
      @Nullable Writer writer) {
    Settings settings = manifest.settings();

    return new StoreStatus(
        writer == null ? manifest.hot().checkpoint().version() : writer.groups.version(),
        settings.shape(),
        writer == null ? manifest.hot().checkpoint().events() : writer.groups.events(),
        medium(writer == null ? manifest.hot().medium() : writer.medium.name()),
        writer == null ? manifest.hot().emulated() : writer.medium.emulated(),
        settings.batteryBacked(),
        settings.bipartite(),
        Collections.unmodifiableMap(bytes),
        writer == null ? Map.of() : capacity(writer),
        Setup.placement(settings),
        numa,
        arenas,
        order(manifest, stack),
        manifest.cold().base().order() == Order.AUTO,
        manifest.cold().base().compressed(),
        stack.size(),
        levels(settings.shape(), stack),
        writer == null ? 0 : writer.counters.bytesRead.sum(),
        writer == null ? 0 : bytesWritten(writer),
        writer == null ? Optional.empty() : writer.health.failure(),
        writer == null ? Optional.empty() : writer.health.warning());
  }

  /** Returns the budgets of the tiers that have one. */
  static Map<Tier, Long> capacity(Writer writer) {
    Map<Tier, Long> capacity = new EnumMap<>(Tier.class);
    capacity.put(Tier.LOG, writer.pmem.logBytes());
    capacity.put(Tier.BUFFERS, writer.opening.hot.bufferCapacity());
    capacity.put(Tier.PMEM, writer.pmem.generationsBytes());
    return Collections.unmodifiableMap(capacity);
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
    return new KeptSnapshots(manifest.cold()).list().stream().map(Statuses::info).toList();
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
  private static String numa(Home home, Topology topology) {
    List<Node> nodes = home.nodes(topology);
    if (nodes.stream().allMatch(Node::binds)) {
      return "bound to nodes " + nodes.stream().map(Node::id).toList();
    } else if (!home.settings().spread().bound()) {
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

  private static List<Status.Arena> arenas(Home home, Topology topology, IntToLongFunction bytes) {
    List<Node> nodes = home.nodes(topology);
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
