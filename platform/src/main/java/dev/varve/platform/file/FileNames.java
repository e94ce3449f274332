package dev.varve.platform.file;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.OptionalLong;

/**
 * Files that the manifest refers to are called {@code KIND-ID} and a suffix. Ids are random, so no
 * name is ever used twice, not even by a store and a backup of it that have gone separate ways.
 */
public final class FileNames {
  private static final int DIGITS = 16;

  private FileNames() {}

  public static Path of(Path directory, String kind, long id, String suffix) {
    return directory.resolve(kind + "-" + HexFormat.of().toHexDigits(id) + suffix);
  }

  /** Returns the id in a name of this form. */
  public static OptionalLong idIn(String name) {
    int from = name.indexOf('-') + 1;
    int to = from + DIGITS;
    boolean matches =
        from > 0
            && name.startsWith(".", to)
            && name.substring(from, to).chars().allMatch(HexFormat::isHexDigit);
    return matches
        ? OptionalLong.of(HexFormat.fromHexDigitsToLong(name, from, to))
        : OptionalLong.empty();
  }
}
