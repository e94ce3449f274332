package dev.varve.spark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.core.BadInputException;
import dev.varve.recovery.Home;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The options of one {@code load}.
 *
 * @param snapshot a name or a version; without one, the newest snapshot of each store
 * @param bothWays whether an undirected edge gives a row from each of its ends
 */
record Request(
    List<Path> stores,
    Optional<String> snapshot,
    ReadingProperties reading,
    boolean vertices,
    boolean bothWays,
    OptionalInt partitions) {
  static final int MAX_PARTITIONS = 1_000_000;

  private static final List<String> OPTIONS =
      Stream.concat(
              Stream.of(
                  "snapshot", "versionAsOf", "vertices", "events", "bothWays", "numPartitions"),
              ReadingProperties.NAMES.stream())
          .toList();

  /** The stores, and the settings that Spark or Hadoop pass to every source. */
  private static final Pattern PASSED_ON = Pattern.compile("(?i)paths?|__.*|.*\\..*");

  private static final Pattern FILE_URL = Pattern.compile("file:(?://)?(/.*)");
  private static final Pattern URL = Pattern.compile("\\p{Alpha}[\\p{Alnum}+.-]+:/.*");

  Request {
    if (vertices && reading.events()) {
      throw new BadInputException("the options vertices and events name two tables; give one");
    } else if (bothWays && (vertices || reading.events())) {
      throw new BadInputException(
          "the option bothWays is for edges, and has no use with "
              + (vertices ? "vertices" : "events"));
    }
  }

  static Request parse(CaseInsensitiveStringMap options) {
    if (options.containsKey("snapshot") && options.containsKey("versionAsOf")) {
      throw new BadInputException("the options snapshot and versionAsOf mean the same; give one");
    }
    return new Request(
        stores(options),
        snapshot(options),
        ReadingProperties.NONE.overriddenBy(options),
        flag(options, "vertices", false),
        flag(options, "bothWays", false),
        partitions(options));
  }

  /** Returns this with what a query of its table asks for. */
  Request overriddenBy(CaseInsensitiveStringMap options) {
    refuseUnknown(options);
    return new Request(
        stores,
        snapshot(options).or(this::snapshot),
        reading.overriddenBy(options),
        flag(options, "vertices", vertices),
        flag(options, "bothWays", bothWays),
        options.containsKey("numPartitions") ? partitions(options) : partitions);
  }

  /** A query has the options of its load too. Those of a table in a catalog may be anything. */
  private static void refuseUnknown(CaseInsensitiveStringMap options) {
    for (String name : options.asCaseSensitiveMap().keySet()) {
      if (OPTIONS.stream().noneMatch(name::equalsIgnoreCase)
          && !PASSED_ON.matcher(name).matches()) {
        throw new BadInputException(
            "there is no option " + name + "; Varve takes " + String.join(", ", OPTIONS));
      }
    }
  }

  private static Optional<String> snapshot(CaseInsensitiveStringMap options) {
    return Optional.ofNullable(options.get("versionAsOf"))
        .or(() -> Optional.ofNullable(options.get("snapshot")));
  }

  private static List<Path> stores(CaseInsensitiveStringMap options) {
    List<String> paths = new ArrayList<>();
    String several = options.get("paths");

    if (several != null) {
      try {
        paths.addAll(List.of(new ObjectMapper().readValue(several, String[].class)));
      } catch (JsonProcessingException e) {
        throw new BadInputException("the option paths takes a JSON array, not " + several, e);
      }
    }
    // A table that has only paths gets a path from Spark too, in its warehouse, where there is no
    // store.
    Optional.ofNullable(options.get("path"))
        .filter(path -> paths.isEmpty() || isStore(path))
        .ifPresent(paths::addFirst);
    if (paths.isEmpty()) {
      throw new BadInputException("name at least one store, as in load(\"/data/graph\")");
    }
    return paths.stream().map(Request::directory).toList();
  }

  private static boolean isStore(String path) {
    return (FILE_URL.matcher(path).matches() || !URL.matcher(path).matches())
        && Home.holdsStore(StorePart.DISK, directory(path));
  }

  /** Executors have other working directories, so the path is made absolute. */
  private static Path directory(String path) {
    Matcher file = FILE_URL.matcher(path);
    if (!file.matches() && URL.matcher(path).matches()) {
      throw new BadInputException(
          "cannot read " + path + ": a store must be on a file system that all executors mount");
    }
    return Path.of(file.matches() ? file.group(1) : path).toAbsolutePath().normalize();
  }

  static boolean flag(CaseInsensitiveStringMap options, String name, boolean usual) {
    String value = options.getOrDefault(name, Boolean.toString(usual));
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default ->
          throw new BadInputException(
              "the option " + name + " takes true or false, not '" + value + "'");
    };
  }

  private static OptionalInt partitions(CaseInsensitiveStringMap options) {
    String value = options.get("numPartitions");
    if (value == null) {
      return OptionalInt.empty();
    }
    int count = value.matches("[0-9]{1,9}") ? Integer.parseInt(value) : 0;
    if (count < 1 || count > MAX_PARTITIONS) {
      throw new BadInputException(
          "the option numPartitions takes 1 to " + MAX_PARTITIONS + ", not '" + value + "'");
    }
    return OptionalInt.of(count);
  }
}
