package dev.varve.formats.read.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Limits;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Formulas;
import dev.varve.formats.Printable;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Utf8;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gives each event its kind. A few kinds come again and again, so each is decoded only once. */
public final class RowKinds {
  private static final int FEW = 64;

  /** Some bytes, which are not copied for a look-up. */
  private static final class Spelling {
    final byte[] text;
    final int from;
    final int to;

    Spelling(byte[] text, int from, int to) {
      this.text = text;
      this.from = from;
      this.to = to;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(Hashes.text(text, from, to));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Spelling that
          && Arrays.equals(text, from, to, that.text, that.from, that.to);
    }
  }

  private final Map<Spelling, String> names = new ConcurrentHashMap<>();
  private String kind = "";

  RowKinds() {}

  /**
   * Returns a kind that has come before, or one of the first few if it is sure to be good; or else
   * null. Any thread may ask.
   */
  public @Nullable String known(byte[] text, int from, int to) {
    String name = from == to ? "" : names.get(new Spelling(text, from, to));
    return name == null
            && names.size() < FEW
            && to - from <= Limits.MAX_KIND_LENGTH
            && Utf8.isValid(text, from, to)
        ? learn(Arrays.copyOfRange(text, from, to))
        : name;
  }

  /** Reads the kind of the coming event from a cell. One that is empty or missing is no kind. */
  public void read(Fields cells, int field, boolean undoesFormulas) {
    if (cells.mark(field) == Fields.NESTED) {
      throw Fault.ofRow("the kind is not a string or a number");
    } else if (!cells.isNull(field)) {
      byte[] text = cells.bytes();
      int to = cells.to(field);
      int from =
          cells.from(field)
              + (undoesFormulas && Formulas.isNeutralised(text, cells.from(field), to) ? 1 : 0);
      String name = known(text, from, to);
      kind = name != null ? name : learn(Arrays.copyOfRange(text, from, to));
    }
  }

  private String learn(byte[] text) {
    Utf8.require(text, 0, text.length);
    String name = new String(text, UTF_8);
    if (name.length() > Limits.MAX_KIND_LENGTH) {
      throw Fault.ofRow(
          "the kind has %s characters, and the limit is %s"
              .formatted(name.length(), Limits.MAX_KIND_LENGTH));
    } else if (names.size() == Limits.MAX_KINDS) {
      throw Fault.ofRow(
          "a store has at most %s kinds, and %s would be one too many"
              .formatted(Limits.MAX_KINDS, Printable.quote(name)));
    }
    names.put(new Spelling(text, 0, text.length), name);
    return name;
  }

  void reset() {
    kind = "";
  }

  /** Gives the updates that follow that kind, and forgets it. */
  void stamp(Updates updates) {
    if (!kind.equals(updates.events().kindName(updates.size()))) {
      updates.kind(kind);
    }
    reset();
  }
}
