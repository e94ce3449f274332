package dev.varve.formats.read;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.unpack.Parts;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Inputs that make one graph, so that a key such as {@code 2.0} is an integer in all of them or in
 * none. They are read one at a time.
 */
public final class InputGroup {
  private final List<BooleanSupplier> haveOnlyWholeKeys = new ArrayList<>();
  private final WholeKeys.Shared keys =
      new WholeKeys.Shared(
          () -> haveOnlyWholeKeys.stream().allMatch(BooleanSupplier::getAsBoolean));

  /** Creates a group without inputs. */
  public InputGroup() {}

  /** Announces a file or a directory, before any input is read. */
  public void add(Path path, Supplier<ReadOptions> options) {
    if (EdgeReader.canReadAgain(path)) {
      haveOnlyWholeKeys.add(
          () -> {
            ReadOptions given = options.get();
            return new Survey(notes -> Parts.of(path, given, notes), given).hasOnlyWholeKeys();
          });
    }
  }

  /** Does what {@link EdgeReader#open(Path, ReadOptions)} does, for one of the group. */
  public EdgeReader open(Path path, ReadOptions options) {
    return EdgeReader.open(path, options, keys);
  }

  /** Does what {@link EdgeReader#live(InputStream, String, ReadOptions)} does. */
  public EdgeReader live(InputStream in, String name, ReadOptions options) {
    return EdgeReader.live(in, name, options, keys);
  }
}
