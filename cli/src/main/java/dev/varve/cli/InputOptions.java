package dev.varve.cli;

import dev.varve.core.BadInputException;
import dev.varve.formats.read.Format;
import dev.varve.formats.read.ReadOptions;
import dev.varve.formats.read.ReadOptions.UndirectedEdges;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How rows are read, where the input itself does not tell. */
final class InputOptions {
  enum OnError {
    STOP,
    SKIP
  }

  enum Decimal {
    POINT,
    COMMA
  }

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "edges, csv, tsv, konect, mtx, dimacs, metis, jsonl, parquet, bin32 or vertices.")
  @Nullable String format;

  @Option(
      names = "--columns",
      paramLabel = "S,T[,W]",
      description = "Source, target and weight, by header name or by position from 1.")
  @Nullable String columns;

  @Option(names = "--header", description = "The first row is a header.")
  boolean header;

  @Option(names = "--no-header", description = "The first row is an edge.")
  boolean noHeader;

  @Option(
      names = "--delimiter",
      paramLabel = "C",
      description = "What separates fields: a punctuation mark, 'tab' or 'space'.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "What marks the decimals of weights.")
  @Nullable Decimal decimal;

  @Option(
      names = "--comments",
      paramLabel = "CHARS",
      description = "What comment lines start with, or 'none'.")
  @Nullable String comments;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of the text, such as windows-1251.")
  @Nullable String encoding;

  @Option(
      names = "--both-ways",
      description = "Give a directed store each undirected edge in both directions.")
  boolean bothWays;

  @Option(
      names = "--as-written",
      description = "Give a directed store each undirected edge from its first vertex.")
  boolean asWritten;

  @Option(names = "--delete", description = "Remove the listed edges.")
  boolean delete;

  @Option(
      names = "--on-error",
      paramLabel = "stop|skip",
      description = "At a bad row: stop and keep the rows before it (default), or skip it.")
  OnError onError = OnError.STOP;

  /** Returns the options for edges, which say nothing yet of the store. */
  ReadOptions edges() {
    refuseBoth(header, "--header", noHeader, "--no-header");
    refuseBoth(bothWays, "--both-ways", asWritten, "--as-written");
    return common()
        .format(format == null ? null : Format.named(format))
        .columns(columns == null ? List.of() : List.of(columns.split(",", -1)))
        .header((header || noHeader) ? Boolean.valueOf(header) : null)
        .delimiter(delimiter == null ? null : delimiter(delimiter))
        .decimalMark(
            decimal == null ? null : Character.valueOf(decimal == Decimal.COMMA ? ',' : '.'))
        .undirectedEdges(
            bothWays
                ? UndirectedEdges.BOTH_WAYS
                : asWritten ? UndirectedEdges.AS_WRITTEN : UndirectedEdges.REFUSE)
        .delete(delete);
  }

  /** Returns the options for a list of vertices. */
  ReadOptions vertices() {
    return common().format(Format.VERTICES).header(noHeader ? Boolean.FALSE : null);
  }

  private ReadOptions common() {
    return new ReadOptions()
        .comments("none".equals(comments) ? "" : comments)
        .encoding(encoding == null ? null : charset(encoding))
        .skipBadRows(onError == OnError.SKIP);
  }

  static void refuseBoth(boolean one, String name, boolean other, String otherName) {
    if (one && other) {
      throw new BadInputException(name + " and " + otherName + " contradict each other; give one");
    }
  }

  private static Character delimiter(String text) {
    return switch (text) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> {
        if (text.length() != 1) {
          throw new BadInputException("--delimiter takes one character, 'tab' or 'space'");
        }
        yield text.charAt(0);
      }
    };
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "no encoding is called '" + name + "'; try UTF-8, windows-1251, Shift_JIS or GBK", e);
    }
  }
}
