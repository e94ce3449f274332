package dev.varve.recovery;

import dev.varve.chunkstore.Shape;
import dev.varve.core.Order;
import dev.varve.keys.KeyState;
import dev.varve.log.Decoder;
import dev.varve.log.Encoder;
import dev.varve.log.Progress;
import dev.varve.pmemstore.GenerationState;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.recovery.Manifest.Filled;
import dev.varve.recovery.Manifest.Hot;
import dev.varve.recovery.Manifest.Log;
import dev.varve.recovery.Manifest.Spill;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** The bytes of a manifest: the fields of its records, in their order. */
final class ManifestCodec {
  private ManifestCodec() {}

  static Encoder encode(Manifest manifest) {
    Encoder out = new Encoder();
    put(out, manifest.settings());
    put(out, manifest.keys());
    put(out, manifest.hot());
    put(out, manifest.cold());
    return out;
  }

  static Manifest decode(Decoder in) {
    return new Manifest(settings(in), keys(in), hot(in), cold(in));
  }

  private static void put(Encoder out, Settings settings) {
    Settings.Spread spread = settings.spread();
    out.put(settings.storeId()).put(settings.shape().directed()).put(settings.shape().weighted());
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

  private static Settings settings(Decoder in) {
    return new Settings(
        in.int64(),
        new Shape(in.flag(), in.flag()),
        new Settings.Spread(in.int32(), in.int32(), in.flag(), in.flag()),
        in.text(),
        paths(in),
        paths(in),
        in.flag(),
        in.int64(),
        in.int64(),
        in.int32());
  }

  private static List<Path> paths(Decoder in) {
    return in.list(() -> Path.of(in.text()));
  }

  private static void put(Encoder out, KeyState keys) {
    out.put(keys.fileId()).put(keys.seed()).put(keys.mark()).putAll(keys.tails(), out::put);
    out.put(keys.indexId()).put(keys.indexed());
  }

  private static KeyState keys(Decoder in) {
    return new KeyState(
        in.int64(), in.int64(), in.mark(), in.list(in::bytes), in.int64(), in.int32());
  }

  private static void put(Encoder out, Hot hot) {
    put(out.put(hot.medium()).put(hot.emulated()), hot.checkpoint());
    out.put(hot.log().id())
        .put(hot.log().capacity())
        .put(hot.log().position())
        .put(hot.log().overwritable());
    out.putAll(hot.generations(), generation -> put(out, generation));
  }

  private static Hot hot(Decoder in) {
    return new Hot(
        in.text(),
        in.flag(),
        progress(in),
        new Log(in.int64(), in.int64(), in.int64(), in.flag()),
        in.list(() -> filled(in)));
  }

  private static void put(Encoder out, Filled generation) {
    GenerationState state = generation.state();
    out.put(state.id()).put(state.fileId()).put(state.capacity());
    out.putAll(state.tails(), out::put).putAll(state.lines(), out::put);
    put(out, generation.end());
  }

  private static Filled filled(Decoder in) {
    return new Filled(
        new GenerationState(
            in.int64(), in.int64(), in.int64(), in.list(in::int64), in.list(in::int32)),
        progress(in));
  }

  private static void put(Encoder out, Cold cold) {
    put(out, cold.settled());
    put(out, cold.newest());
    out.putAll(cold.spills(), spill -> out.put(spill.run()).put(spill.version()));
    out.putAll(cold.kept(), snapshot -> put(out, snapshot));
    out.put(cold.order().name());
  }

  private static Cold cold(Decoder in) {
    return new Cold(
        progress(in),
        snapshot(in),
        in.list(() -> new Spill(in.int64(), in.int64())),
        in.list(() -> snapshot(in)),
        Order.valueOf(in.text()));
  }

  private static void put(Encoder out, SnapshotState snapshot) {
    out.put(snapshot.name()).put(snapshot.version()).put(snapshot.keys()).put(snapshot.edges());
    out.put(snapshot.time().toEpochMilli()).putAll(snapshot.runs(), out::put);
  }

  private static SnapshotState snapshot(Decoder in) {
    return new SnapshotState(
        in.text(),
        in.int64(),
        in.mark(),
        in.int64(),
        Instant.ofEpochMilli(in.int64()),
        in.list(in::int64));
  }

  private static void put(Encoder out, Progress progress) {
    out.put(progress.version()).put(progress.keys()).put(progress.positions());
  }

  private static Progress progress(Decoder in) {
    return new Progress(in.int64(), in.mark(), in.positions());
  }
}
