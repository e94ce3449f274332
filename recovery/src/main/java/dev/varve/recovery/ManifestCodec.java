package dev.varve.recovery;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.core.Order;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.keys.KeyState;
import dev.varve.log.CommitPoint;
import dev.varve.log.Decoder;
import dev.varve.log.Encoder;
import dev.varve.platform.file.FileHeader;
import dev.varve.pmemstore.GenerationState;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.recovery.Manifest.Filled;
import dev.varve.recovery.Manifest.Hot;
import dev.varve.recovery.Manifest.Log;
import dev.varve.recovery.Manifest.Spill;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a manifest: eight zero bytes, the format, and then the fields of its records, in
 * their order. {@link OldManifest} reads the parts that earlier formats have otherwise.
 */
sealed class ManifestCodec permits OldManifest {
  final Decoder in;

  ManifestCodec(Decoder in) {
    this.in = in;
  }

  /**
   * Reads the format. Format 1 does not say it, but starts with the store's id, which is never 0.
   */
  static int format(Decoder in) {
    if (in.in().getLong(in.in().position()) != 0) {
      return 1;
    }
    var _ = in.int64();
    return in.int32();
  }

  static Encoder encode(Manifest manifest) {
    Encoder out = new Encoder().put(0L).put(FileHeader.FORMAT);
    put(out, manifest.settings());
    put(out, manifest.keys());
    out.putAll(manifest.earlierKeys(), keys -> put(out, keys));
    put(out, manifest.hot());
    put(out, manifest.cold());
    return out;
  }

  static Manifest decode(Decoder in) {
    int format = format(in);
    return (format == FileHeader.FORMAT ? new ManifestCodec(in) : new OldManifest(in, format))
        .manifest();
  }

  private Manifest manifest() {
    return new Manifest(settings(), keys(), earlierKeys(), hot(), cold());
  }

  List<KeyState> earlierKeys() {
    return in.list(this::keys);
  }

  int epoch() {
    return in.int32();
  }

  private static void put(Encoder out, Settings settings) {
    Settings.Spread spread = settings.spread();
    out.put(settings.storeId()).put(settings.shape().directed()).put(settings.shape().weighted());
    Steps steps = settings.shape().steps();
    out.put(settings.shape().combine().name())
        .put(steps == null ? 0 : steps.micros())
        .put(steps == null ? 0 : steps.count())
        .put(settings.bipartite());
    out.put(spread.shardsPerDirection())
        .put(spread.arenas())
        .put(spread.byDirection())
        .put(spread.bound());
    out.put(settings.medium());
    out.putAll(settings.pmemDirs(), directory -> out.put(directory.toString()));
    out.putAll(settings.chunkDirs(), directory -> out.put(directory.toString()));
    out.put(settings.batteryBacked())
        .put(settings.pmemBytes())
        .put(settings.logBytes())
        .put(settings.keepSnapshots());
  }

  private Settings settings() {
    return new Settings(
        in.int64(),
        shape(),
        bipartite(),
        new Settings.Spread(in.int32(), in.int32(), in.flag(), in.flag()),
        in.text(),
        paths(),
        paths(),
        in.flag(),
        in.int64(),
        in.int64(),
        in.int32());
  }

  Shape shape() {
    return new Shape(in.flag(), in.flag(), Combine.valueOf(in.text()), steps());
  }

  boolean bipartite() {
    return in.flag();
  }

  private @Nullable Steps steps() {
    Steps steps = new Steps(in.int64(), in.int64());
    return steps.micros() == 0 ? null : steps;
  }

  private List<Path> paths() {
    return in.list(() -> Path.of(in.text()));
  }

  private static void put(Encoder out, KeyState keys) {
    out.put(keys.epoch())
        .put(keys.fileId())
        .put(keys.seed())
        .put(keys.mark())
        .putAll(keys.tails(), out::put);
    out.put(keys.indexId()).put(keys.indexed());
  }

  private KeyState keys() {
    return new KeyState(
        epoch(), in.int64(), in.int64(), in.mark(), in.list(in::bytes), in.int64(), in.int32());
  }

  private static void put(Encoder out, Hot hot) {
    put(out.put(hot.medium()).put(hot.emulated()), hot.checkpoint());
    out.put(hot.log().id())
        .put(hot.log().capacity())
        .put(hot.log().position())
        .put(hot.log().overwritable());
    out.putAll(hot.generations(), generation -> put(out, generation));
  }

  private Hot hot() {
    return new Hot(
        in.text(),
        in.flag(),
        point(),
        new Log(in.int64(), in.int64(), in.int64(), in.flag()),
        in.list(this::filled));
  }

  private static void put(Encoder out, Filled generation) {
    GenerationState state = generation.state();
    out.put(state.id()).put(state.fileId()).put(state.capacity());
    out.putAll(state.tails(), out::put).putAll(state.lines(), out::put);
    put(out, generation.end());
  }

  private Filled filled() {
    return new Filled(
        new GenerationState(
            in.int64(), in.int64(), in.int64(), in.list(in::int64), in.list(in::int32)),
        point());
  }

  private static void put(Encoder out, Cold cold) {
    put(out, cold.settled());
    put(out, cold.newest());
    out.putAll(cold.spills(), spill -> out.put(spill.run()).put(spill.version()));
    out.putAll(cold.kept(), snapshot -> put(out, snapshot));
    out.put(cold.base().order().name()).put(cold.base().compressed());
  }

  private Cold cold() {
    return new Cold(
        point(),
        snapshot(),
        in.list(this::spill),
        in.list(() -> snapshot()),
        new BaseFormat(Order.valueOf(in.text()), compressed()));
  }

  Spill spill() {
    return new Spill(in.int64(), in.int64());
  }

  boolean compressed() {
    return in.flag();
  }

  private static void put(Encoder out, SnapshotState snapshot) {
    out.put(snapshot.name())
        .put(snapshot.version())
        .put(snapshot.epoch())
        .put(snapshot.keys())
        .put(snapshot.edges());
    out.put(snapshot.time().toEpochMilli()).putAll(snapshot.runs(), out::put);
    SnapshotState.Timed timed = snapshot.timed();
    out.put(timed.state()).putAll(timed.spills(), out::put).put(timed.absent());
  }

  private SnapshotState snapshot() {
    return new SnapshotState(
        in.text(),
        in.int64(),
        epoch(),
        in.mark(),
        in.int64(),
        Instant.ofEpochMilli(in.int64()),
        in.list(in::int64),
        timed());
  }

  SnapshotState.Timed timed() {
    return new SnapshotState.Timed(in.events(), in.list(in::int64), in.int32());
  }

  private static void put(Encoder out, CommitPoint point) {
    out.put(point.version()).put(point.keys()).put(point.positions()).put(point.events());
  }

  private CommitPoint point() {
    return new CommitPoint(in.int64(), in.mark(), in.positions(), events());
  }

  EventState events() {
    return in.events();
  }
}
