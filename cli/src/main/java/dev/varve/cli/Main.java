package dev.varve.cli;

import static java.util.Map.entry;

import dev.varve.cli.commands.BackupCommand;
import dev.varve.cli.commands.ConsumeCommand;
import dev.varve.cli.commands.CrashTestCommand;
import dev.varve.cli.commands.CyclesCommand;
import dev.varve.cli.commands.DiffCommand;
import dev.varve.cli.commands.EventsCommand;
import dev.varve.cli.commands.ExportCommand;
import dev.varve.cli.commands.GenerateCommand;
import dev.varve.cli.commands.InfoCommand;
import dev.varve.cli.commands.IngestCommand;
import dev.varve.cli.commands.NeighborsCommand;
import dev.varve.cli.commands.PathCommand;
import dev.varve.cli.commands.RepairCommand;
import dev.varve.cli.commands.RunCommand;
import dev.varve.cli.commands.ServeCommand;
import dev.varve.cli.commands.SnapshotCommand;
import dev.varve.cli.commands.SnapshotsCommand;
import dev.varve.cli.commands.Subcommand;
import dev.varve.cli.commands.VerifyCommand;
import dev.varve.cli.output.AdvisedException;
import dev.varve.cli.output.Console;
import dev.varve.cli.process.ExitStatus;
import dev.varve.cli.process.HeapTrimmer;
import dev.varve.cli.process.QuietLibraries;
import dev.varve.cli.process.StopSignals;
import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.core.VarveException;
import dev.varve.formats.Printable;
import dev.varve.formats.read.EdgeReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Parses the command line, runs one subcommand, and turns its failure into an exit status. */
public final class Main {

  /** In the order of the help. */
  private static final List<Map.Entry<String, Class<? extends Subcommand>>> SUBCOMMANDS =
      List.of(
          entry("ingest", IngestCommand.class),
          entry("snapshot", SnapshotCommand.class),
          entry("snapshots", SnapshotsCommand.class),
          entry("info", InfoCommand.class),
          entry("neighbors", NeighborsCommand.class),
          entry("events", EventsCommand.class),
          entry("path", PathCommand.class),
          entry("cycles", CyclesCommand.class),
          entry("export", ExportCommand.class),
          entry("diff", DiffCommand.class),
          entry("run", RunCommand.class),
          entry("verify", VerifyCommand.class),
          entry("backup", BackupCommand.class),
          entry("repair", RepairCommand.class),
          entry("serve", ServeCommand.class),
          entry("consume", ConsumeCommand.class),
          entry("crash-test", CrashTestCommand.class),
          entry("generate", GenerateCommand.class),
          entry("completion", CompletionCommand.class));

  private Main() {}

  /** Runs the command and exits. */
  public static void main(String[] args) {
    setUpProcess();
    System.exit(run(Console.system(), args));
  }

  static void setUpProcess() {
    Locale.setDefault(Locale.ROOT);
    System.setProperty("java.util.logging.config.class", QuietLibraries.class.getName());
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    // Otherwise picocli loads each of these packages, to be able to convert to its types.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    HeapTrimmer.start();
  }

  /** Runs the command and returns its exit status. */
  static int run(Console console, String... args) {
    if (args.length > 0 && args[0].equals("help")) {
      return args.length > 1 ? run(console, args[1], "--help") : run(console, "--help");
    }
    if (args.length == 1 && args[0].equals("--version")) {
      // Building the parser would take most of this command's time.
      console.println(version());
      return ExitStatus.DONE;
    }
    CommandLine parser = parser(args.length == 0 ? "" : args[0]);
    boolean verbose = List.of(args).contains("--verbose");
    try {
      ParseResult parsed = parser.parseArgs(args);
      ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
      if (parsed.isVersionHelpRequested()) {
        console.println(version());
      } else if (parsed.isUsageHelpRequested() || last.isUsageHelpRequested()) {
        console.println(usage(last).stripTrailing());
      } else if (last.commandSpec().userObject() instanceof Subcommand subcommand) {
        subcommand.run(console);
      } else {
        usage(last).lines().forEach(console::tell);
        return ExitStatus.BAD_INPUT;
      }
      return ExitStatus.DONE;
    } catch (ParameterException e) {
      console.tell("varve: " + e.getMessage());
      console.tell(
          "'"
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help' says how to use it.");
      return ExitStatus.BAD_INPUT;
    } catch (AdvisedException e) {
      int status = report(Objects.requireNonNull(e.getCause()), verbose, console, args);
      if (e.getSuppressed().length == 0) {
        console.tell(String.valueOf(e.getMessage()));
      }
      // If the store could not be closed either, what the advice calls stored may not be.
      Stream.of(e.getSuppressed()).forEach(closing -> report(closing, verbose, console));
      return status;
    } catch (Console.ReaderLeft e) {
      return ExitStatus.DONE;
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError | InternalError e) {
      return report(e, verbose, console, args);
    }
  }

  private static String version() {
    return "varve " + Main.class.getPackage().getImplementationVersion();
  }

  private static String usage(ParseResult of) {
    return of.commandSpec().commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  /** Builds just the subcommand called {@code wanted} if there is one, since each takes a while. */
  static CommandLine parser(String wanted) {
    CommandSpec root = CommandSpec.create().name("varve");
    root.usageMessage().description("A store for graphs that never stop changing.");
    root.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    root.addOption(
        OptionSpec.builder("--version").versionHelp(true).description("Show the version.").build());
    root.addOption(OptionSpec.builder("--verbose").hidden(true).build());
    CommandLine parser = new CommandLine(root);
    boolean known = SUBCOMMANDS.stream().anyMatch(each -> each.getKey().equals(wanted));
    for (Map.Entry<String, Class<? extends Subcommand>> each : SUBCOMMANDS) {
      if (!known || each.getKey().equals(wanted)) {
        parser.addSubcommand(each.getKey(), each.getValue());
      }
    }
    // A key may start with @, and must not be taken for a file of arguments.
    return parser
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(26)
        .setUsageHelpWidth(100);
  }

  private static int report(Throwable failure, boolean verbose, Console console, String... args) {
    String message =
        "varve: "
            + switch (failure) {
              case VarveException known -> known.getMessage();
              case StopSignals.Stopped _ -> "stopped by a signal";
              case Console.ReaderLeft _ -> "nobody reads the results any more";
              case InvalidPathException path -> path.getMessage();
              case UncheckedIOException io ->
                  "cannot read or write: " + Objects.requireNonNull(io.getCause()).getMessage();
              case IOException io -> "cannot read or write: " + io.getMessage();
              case OutOfMemoryError _ -> "out of memory; give the JVM more, as in JAVA_OPTS=-Xmx4g";
              default -> "unexpected " + failure + (verbose ? "" : "; --verbose shows where");
            };
    String toFillIn = EdgeReader.optionsToFillIn(failure);
    if (toFillIn.isEmpty()) {
      console.tell(message);
    } else {
      // Only the reader's questions have lines of their own, and what they quote has none.
      message.lines().forEach(console::tell);
      console.tell(
          "Fill in and run: varve "
              + Stream.of(args).map(Printable::asArgument).collect(Collectors.joining(" "))
              + " "
              + toFillIn);
    }
    if (verbose) {
      console.trace(failure);
    }
    Stream.of(failure.getSuppressed())
        .filter(VarveException.class::isInstance)
        .forEach(closing -> report(closing, false, console));
    return switch (failure) {
      case DamageException _ -> ExitStatus.DAMAGED;
      case StopSignals.Stopped stopped -> stopped.status;
      case BadInputException _, InvalidPathException _ -> ExitStatus.BAD_INPUT;
      default -> ExitStatus.FAILED;
    };
  }
}
