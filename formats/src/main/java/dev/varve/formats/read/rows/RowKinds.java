package dev.varve.formats.read.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.Limits;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Formulas;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Utf8;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives each event its kind. A few kinds come again and again, so each is decoded only once. */
public final class RowKinds {
  /** Some bytes, which are not copied for a look-up. */
  private static final class Spelling {
    byte[] text = {};
    int from;
    int to;

    Spelling of(byte[] text, int from, int to) {
      this.text = text;
      this.from = from;
      this.to = to;
      return this;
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

  private final ReadOptions options;
  private final Notes notes;
  private final Set<String> names = new HashSet<>();
  private final Map<Spelling, String> bySpelling = new HashMap<>();
  private final Spelling wanted = new Spelling();
  private String kind = "";

  RowKinds(ReadOptions options, Notes notes) {
    this.options = options;
    this.notes = notes;
  }

  /** Reads the kind of the coming event from a field, which may be empty or missing. */
  public void read(Fields fields, int field, boolean undoesFormulas) {
    if (field >= fields.count()) {
      return;
    }
    byte[] text = fields.bytes();
    int from = fields.from(field);
    int to = fields.to(field);
    if (!fields.isNull(field)) {
      read(text, undoesFormulas && Formulas.isNeutralised(text, from, to) ? from + 1 : from, to);
    }
  }

  public void read(byte[] text, int from, int to) {
    String known = bySpelling.get(wanted.of(text, from, to));
    if (known != null) {
      kind = known;
      return;
    }
    byte[] copy = Arrays.copyOfRange(text, from, to);
    boolean valid = Utf8.isValid(text, from, to);
    set(new String(valid ? copy : Utf8.mend(text, from, to, options, notes), UTF_8));
    bySpelling.put(new Spelling().of(copy, 0, copy.length), kind);
  }

  /** Sets the kind of the coming event. The empty name is no kind. */
  public void set(String name) {
    if (!name.isEmpty() && !names.contains(name)) {
      if (name.length() > Limits.MAX_KIND_LENGTH) {
        throw Fault.ofRow(
            "the kind has %s characters, and the limit is %s"
                .formatted(name.length(), Limits.MAX_KIND_LENGTH));
      } else if (!UTF_8.newEncoder().canEncode(name)) {
        throw Fault.ofRow("the kind has half a surrogate pair");
      } else if (names.size() == Limits.MAX_KINDS) {
        throw Fault.ofRow(
            "a store has at most %s kinds, and %s would be one too many"
                .formatted(Limits.MAX_KINDS, Printable.quote(name)));
      }
      names.add(name);
    }
    kind = name;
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
