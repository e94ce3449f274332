package dev.varve.cli.options;

import dev.varve.Options;
import dev.varve.core.BadInputException;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import java.nio.charset.Charset;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How rows are read, where the input itself does not tell. */
public final class InputOptions {
  enum OnError {
    STOP,
    SKIP
  }

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "edges, csv, tsv, konect, mtx, dimacs, metis, jsonl, parquet, bin32, vertices, matrix,"
              + " adjlist, sif, pajek, gml, graphml, gexf, node-link or xlsx.")
  @Nullable String format;

  @Option(
      names = "--columns",
      paramLabel = "S,T[,W]",
      description = "Source, target and weight, by header name or by position from 1.")
  @Nullable String columns;

  @Option(
      names = "--weight",
      paramLabel = "COLUMN|none",
      description = "The weight, by name or position, whichever columns the ends are in.")
  @Nullable String weight;

  @Option(
      names = "--op",
      paramLabel = "COLUMN",
      description = "The column that says whether a row adds or removes, or 'none'.")
  @Nullable String op;

  @Option(
      names = "--bipartite",
      description = "Sources and targets are two kinds: keys get L and R in front.")
  boolean bipartite;

  @Option(
      names = "--no-bipartite",
      description = "Take keys as they are written, also in a bipartite store.")
  boolean noBipartite;

  @Option(
      names = "--keys",
      paramLabel = "auto|text",
      description = "Whether keys such as 2.0 are integers where all are whole numbers (default).")
  @Nullable String keys;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  @Nullable String sheet;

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
  @Nullable String decimal;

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
  public boolean bothWays;

  @Option(
      names = "--as-written",
      description = "Give a directed store each undirected edge from its first vertex.")
  boolean asWritten;

  @Option(
      names = "--delete",
      description = "Remove the listed edges, and the vertices of --vertices with theirs.")
  public boolean delete;

  @Option(
      names = "--on-error",
      paramLabel = "stop|skip",
      description = "At a bad row or record: stop and keep those before it (default), or skip it.")
  @Nullable OnError onError;

  @Mixin public EventTimeOptions time = new EventTimeOptions();

  boolean given() {
    return header
        || noHeader
        || bothWays
        || asWritten
        || delete
        || bipartite
        || noBipartite
        || Stream.of(
                op, keys, sheet, format, columns, weight, delimiter, decimal, comments, encoding,
                onError)
            .anyMatch(value -> value != null);
  }

  /** Returns the options for edges, which say nothing yet of the store. */
  public ReadOptions edges() {
    refuseBoth(header, "--header", noHeader, "--no-header");
    refuseBoth(bipartite, "--bipartite", noBipartite, "--no-bipartite");

    return common()
        .format(format == null ? null : Format.named(format))
        .columns(columns)
        .weight(weight)
        .times(time.options())
        .op(op)
        .sheet(sheet)
        .bipartite((bipartite || noBipartite) ? Boolean.valueOf(bipartite) : null)
        .header((header || noHeader) ? Boolean.valueOf(header) : null)
        .delimiter(delimiter)
        .decimal(decimal)
        .undirectedEdges(bothWays, asWritten)
        .delete(delete);
  }

  /** Returns a store's options with what it is to remember of these. */
  public Options remembered(Options store) {
    return bipartite && !bothWays && !asWritten ? store.bipartite() : store;
  }

  /** Returns the options for a list of vertices. */
  public ReadOptions vertices() {
    return common().format(Format.VERTICES).header(noHeader ? Boolean.FALSE : null).delete(delete);
  }

  private ReadOptions common() {
    return new ReadOptions()
        .keys(keys)
        .comments(comments)
        .encoding(encoding == null ? null : charset(encoding))
        .skipBadRows(onError == OnError.SKIP);
  }

  public static void refuseBoth(boolean one, String name, boolean other, String otherName) {
    if (one && other) {
      throw new BadInputException(name + " and " + otherName + " contradict each other; give one");
    }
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
