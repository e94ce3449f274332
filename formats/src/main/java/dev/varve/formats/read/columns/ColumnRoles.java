package dev.varve.formats.read.columns;

import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which columns of a table are what, counted from 0. */
@SuppressWarnings("EnumOrdinal")
public final class ColumnRoles {
  public static final int NONE = -1;
  private static final int MOST_NAMES_SHOWN = 12;

  private final int[] byRole = Stream.of(Role.values()).mapToInt(_ -> NONE).toArray();
  private final BitSet used = new BitSet();

  /** Returns the column with a role, or {@link #NONE}. */
  public int of(Role role) {
    return byRole[role.ordinal()];
  }

  public boolean has(Role role) {
    return of(role) != NONE;
  }

  public boolean uses(int column) {
    return used.get(column);
  }

  /** Gives a role to a column, unless either is taken. */
  public void offer(Role role, int column) {
    if (column != NONE && !has(role) && !uses(column)) {
      set(role, column);
    }
  }

  void set(Role role, int column) {
    byRole[role.ordinal()] = column;
    used.set(column);
  }

  /** In a format whose columns are fixed, all that can be chosen is to leave out the weights. */
  public static boolean keepsFixedWeight(ReadOptions options, Format format) {
    List<String> stated = options.columns();
    String weight = options.weight();
    if (!(stated.isEmpty() || stated.subList(0, 2).equals(List.of("1", "2")))
        || !(weight == null || weight.equals("3") || weight.equals("weight"))) {
      throw Fault.ofFile(
          "the columns of " + format.title() + " are fixed; --weight none leaves out its weights");
    }
    return options.findsWeight() || weight != null;
  }

  /** Says which columns were taken as what, and which were left out. */
  public String describe(Sample sample) {
    String unused =
        IntStream.range(0, sample.width())
            .filter(column -> !uses(column))
            .limit(MOST_NAMES_SHOWN)
            .mapToObj(sample::label)
            .collect(Collectors.joining(", "));
    return Stream.of(Role.values())
            .filter(this::has)
            .map(role -> role + " = " + sample.label(of(role)))
            .collect(Collectors.joining(", "))
        + (unused.isEmpty() ? "" : "; not stored: " + unused)
        + (sample.width() - used.cardinality() > MOST_NAMES_SHOWN ? ", ..." : "");
  }
}
