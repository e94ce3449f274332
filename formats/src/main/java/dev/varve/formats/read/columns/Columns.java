package dev.varve.formats.read.columns;

import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which columns of a table are what, counted from 0. */
public final class Columns {
  public static final int NONE = -1;
  private static final int MOST_NAMES_SHOWN = 12;

  private final Map<Role, Integer> byRole = new EnumMap<>(Role.class);
  private final BitSet used = new BitSet();

  /** Returns the column with a role, or {@link #NONE}. */
  public int of(Role role) {
    return byRole.getOrDefault(role, NONE);
  }

  public boolean has(Role role) {
    return byRole.containsKey(role);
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
    byRole.put(role, column);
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
    return byRole.entrySet().stream()
            .map(role -> role.getKey() + " = " + sample.label(role.getValue()))
            .collect(Collectors.joining(", "))
        + (unused.isEmpty() ? "" : "; not stored: " + unused);
  }
}
