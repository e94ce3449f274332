package dev.varve.formats.read.plain;

import dev.varve.core.Combine;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.RowKinds;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;

/**
 * What the fast path may take, as things stand. It never refuses a row and never decides anything:
 * what it does not take goes to the {@link dev.varve.formats.read.table.RowReader}, which alone
 * defines what a row means. Any number of threads may use it.
 */
public final class PlainRule {
  public final int source;
  public final int target;
  public final int weight;
  public final int time;
  public final int kind;
  public final int op;
  public final TimeReader times;
  public final Weights weights;

  final ColumnRoles columns;

  final RowKinds kinds;
  final Combine combine;
  final boolean sided;
  final boolean takesText;
  final boolean takesWholeNumbers;
  final boolean hashesUnstored;

  /** Whether any weight but 1 is refused. */
  final boolean onlyOnes;

  public PlainRule(
      ColumnRoles columns,
      Weights weights,
      boolean onlyOnes,
      boolean hashesUnstored,
      ReadOptions options,
      EdgeSink sink) {
    this.columns = columns;
    this.weights = weights;
    this.onlyOnes = onlyOnes;
    source = columns.of(Role.SOURCE);
    target = columns.of(Role.TARGET);
    weight = columns.of(Role.WEIGHT);
    time = columns.of(Role.TIME);
    kind = columns.of(Role.KIND);
    op = columns.of(Role.OP);
    times = sink.times().reader();
    kinds = sink.kinds();
    combine = options.combine();
    sided = sink.keys().areSided();
    takesText = sink.keys().whole().areText();
    takesWholeNumbers = sink.keys().whole().areIntegers();
    this.hashesUnstored = hashesUnstored;
  }
}
