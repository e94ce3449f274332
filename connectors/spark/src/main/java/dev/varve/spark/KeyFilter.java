package dev.varve.spark;

import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.spark.rows.TextColumn;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualNullSafe;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.IsNotNull;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringContains;
import org.apache.spark.sql.sources.StringEndsWith;
import org.apache.spark.sql.sources.StringStartsWith;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Filters on a column of keys, decided exactly as Spark would, but once for each vertex and before
 * its list is read. A key is seen as the column shows it: as a long, or as a string.
 */
public final class KeyFilter {
  private final List<Filter> filters;
  private final boolean integers;
  private final Predicate<Object> test;

  /** Joins filters that this class {@link #understands}. */
  public KeyFilter(List<Filter> filters, boolean integers) {
    this.filters = filters;
    this.integers = integers;
    test =
        filters.stream()
            .map(filter -> compile(filter).orElseThrow())
            .reduce(Predicate::and)
            .orElse(key -> true);
  }

  static boolean understands(Filter filter, String column) {
    return Arrays.stream(filter.references()).allMatch(column::equals)
        && compile(filter).isPresent();
  }

  public boolean isEmpty() {
    return filters.isEmpty();
  }

  public boolean accepts(KeyView keys, int id) {
    return isEmpty() || test.test(integers ? keys.integer(id) : TextColumn.text(keys, id));
  }

  /** Returns the sorted ids that can pass, if the filters list their keys. */
  public Optional<int[]> candidates(KeyView keys) {
    return filters.stream()
        .flatMap(filter -> listed(filter).stream())
        .findFirst()
        .map(
            values ->
                values
                    .mapToInt(value -> keys.id(Key.of(value.toString())))
                    .filter(id -> id >= 0)
                    .sorted()
                    .distinct()
                    .toArray());
  }

  private static Optional<Stream<Object>> listed(Filter filter) {
    return switch (filter) {
      case EqualTo equal -> Optional.of(Stream.of(equal.value()));
      case EqualNullSafe equal -> Optional.of(Stream.of(equal.value()));
      case In in -> Optional.of(Arrays.stream(in.values()));
      case And and -> listed(and.left()).or(() -> listed(and.right()));
      case Or or ->
          listed(or.left())
              .flatMap(left -> listed(or.right()).map(right -> Stream.concat(left, right)));
      default -> Optional.empty();
    };
  }

  private static Optional<Predicate<Object>> compile(Filter filter) {
    return switch (filter) {
      case IsNotNull _ -> Optional.of(key -> true);
      case EqualTo f -> literal(f.value()).map(value -> value::equals);
      case EqualNullSafe f -> literal(f.value()).map(value -> value::equals);
      case In f -> literals(f.values()).map(values -> values::contains);
      case LessThan f -> literal(f.value()).map(value -> key -> compare(key, value) < 0);
      case LessThanOrEqual f -> literal(f.value()).map(value -> key -> compare(key, value) <= 0);
      case GreaterThan f -> literal(f.value()).map(value -> key -> compare(key, value) > 0);
      case GreaterThanOrEqual f -> literal(f.value()).map(value -> key -> compare(key, value) >= 0);
      case StringStartsWith f -> text(f.value()).map(part -> key -> asText(key).startsWith(part));
      case StringEndsWith f -> text(f.value()).map(part -> key -> asText(key).endsWith(part));
      case StringContains f -> text(f.value()).map(part -> key -> asText(key).contains(part));
      case Not f -> compile(f.child()).map(Predicate::negate);
      case And f -> compile(f.left()).flatMap(left -> compile(f.right()).map(left::and));
      case Or f -> compile(f.left()).flatMap(left -> compile(f.right()).map(left::or));
      default -> Optional.empty();
    };
  }

  /** A null is left to Spark, whose logic has a third value for it. */
  private static Optional<Object> literal(@Nullable Object value) {
    return switch (value) {
      case Long integer -> Optional.of(integer);
      case String text -> Optional.of(UTF8String.fromString(text));
      case null, default -> Optional.empty();
    };
  }

  private static Optional<Set<Object>> literals(Object[] values) {
    List<Optional<Object>> all = Arrays.stream(values).map(KeyFilter::literal).toList();
    return all.stream().allMatch(Optional::isPresent)
        ? Optional.of(all.stream().map(Optional::orElseThrow).collect(Collectors.toSet()))
        : Optional.empty();
  }

  private static Optional<UTF8String> text(@Nullable String value) {
    return literal(value).map(KeyFilter::asText);
  }

  private static UTF8String asText(Object value) {
    return (UTF8String) value;
  }

  private static int compare(Object key, Object value) {
    return key instanceof Long integer
        ? integer.compareTo((Long) value)
        : asText(key).binaryCompare(asText(value));
  }
}
