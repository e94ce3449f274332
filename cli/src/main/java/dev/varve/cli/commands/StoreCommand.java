package dev.varve.cli.commands;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A subcommand whose first argument is a store. */
abstract class StoreCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's directory.")
  Path store = Path.of("");
}
