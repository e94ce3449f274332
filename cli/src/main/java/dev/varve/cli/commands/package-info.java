/** One class for each subcommand. */
@NullMarked
package dev.varve.cli.commands;

import org.jspecify.annotations.NullMarked;
