package dev.varve.formats.read;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known before reading. Whatever is left unset is found from the input. Readers never
 * change their options, so once set up they may be shared between threads.
 */
public final class ReadOptions {
  /** What becomes of an undirected edge in a directed store. */
  enum UndirectedEdges {
    /** It is refused. */
    REFUSE,
    /** It becomes two edges, one each way. */
    BOTH_WAYS,
    /** It points from its first vertex to its second. */
    AS_WRITTEN
  }

  @Nullable Format format;
  List<String> columns = List.of();
  @Nullable Boolean header;
  @Nullable Character delimiter;
  @Nullable Character decimalMark;
  @Nullable String comments;
  @Nullable Charset encoding;
  @Nullable Boolean directed;
  @Nullable Boolean weighted;
  UndirectedEdges undirectedEdges = UndirectedEdges.REFUSE;
  boolean delete;
  boolean skipBadRows;
  boolean verbatim;
  boolean textOnly;

  /** Creates options that leave everything to be found. */
  public ReadOptions() {}

  /** Sets the format. Compression and archives are still found by content. */
  public ReadOptions format(@Nullable Format format) {
    this.format = format;
    return this;
  }

  /** Picks source, target and perhaps weight, each by its name or its position from 1. */
  public ReadOptions columns(List<String> columns) {
    if (columns.size() == 1 || columns.size() > 3 || columns.stream().anyMatch(String::isBlank)) {
      throw new BadInputException("--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
    }
    this.columns = columns.stream().map(String::strip).toList();
    return this;
  }

  /** The same, from a list such as {@code from,to}. */
  public ReadOptions columns(@Nullable String list) {
    return columns(list == null ? List.of() : List.of(list.split(",", -1)));
  }

  /** Says whether the first row is a header. */
  public ReadOptions header(@Nullable Boolean header) {
    this.header = header;
    return this;
  }

  /** Sets the separator of fields: a mark, "tab", or "space" for any run of spaces and tabs. */
  public ReadOptions delimiter(@Nullable String name) {
    delimiter =
        switch (name) {
          case null -> null;
          case "tab", "\\t", "\t" -> '\t';
          case "space", " " -> Fields.BLANKS;
          default -> {
            if (!name.matches("[\\p{Punct}&&[^\"]]|[\\x01-\\x1f&&[^\\r\\n]]")) {
              throw new BadInputException(
                  "a delimiter is 'tab', 'space' or one ASCII punctuation mark, not "
                      + Printable.quote(name));
            }
            yield name.charAt(0);
          }
        };
    return this;
  }

  /** Says what marks the decimals of weights: "point" or "comma". */
  public ReadOptions decimal(@Nullable String name) {
    decimalMark =
        switch (name) {
          case null -> null;
          case "point" -> '.';
          case "comma" -> ',';
          default ->
              throw new BadInputException(
                  "decimals are marked by 'point' or 'comma', not " + Printable.quote(name));
        };
    return this;
  }

  /** Makes exactly the lines that start with one of these characters comments, or "none". */
  public ReadOptions comments(@Nullable String comments) {
    this.comments = "none".equals(comments) ? "" : comments;
    return this;
  }

  /** Sets the encoding of text that has no byte-order mark. */
  public ReadOptions encoding(@Nullable Charset encoding) {
    this.encoding = encoding;
    return this;
  }

  /** Says whether the store is directed. Unset, the first file decides. */
  public ReadOptions directed(@Nullable Boolean directed) {
    this.directed = directed;
    return this;
  }

  /** Says whether the store is weighted. Unset, the first file decides. */
  public ReadOptions weighted(@Nullable Boolean weighted) {
    this.weighted = weighted;
    return this;
  }

  /** Lets a directed store take undirected edges, in one of two ways. Otherwise it refuses them. */
  public ReadOptions undirectedEdges(boolean bothWays, boolean asWritten) {
    if (bothWays && asWritten) {
      throw new BadInputException("--both-ways and --as-written contradict each other; give one");
    }
    undirectedEdges =
        bothWays
            ? UndirectedEdges.BOTH_WAYS
            : asWritten ? UndirectedEdges.AS_WRITTEN : UndirectedEdges.REFUSE;
    return this;
  }

  /**
   * Makes rows without a sign remove their edges, or with {@link Format#VERTICES} their vertices.
   */
  public ReadOptions delete(boolean delete) {
    this.delete = delete;
    return this;
  }

  /** Skips and counts bad rows. A fault of the whole file still stops the reading. */
  public ReadOptions skipBadRows(boolean skipBadRows) {
    this.skipBadRows = skipBadRows;
    return this;
  }

  /** Keeps the apostrophe in front of a CSV key that looks like a formula. */
  public ReadOptions verbatim(boolean verbatim) {
    this.verbatim = verbatim;
    return this;
  }

  /** Refuses binary formats, compression and archives, as a service may want to. */
  public ReadOptions textOnly(boolean textOnly) {
    this.textOnly = textOnly;
    return this;
  }
}
