/** The groups of options that several subcommands share, and what they stand for. */
@NullMarked
package dev.varve.cli.options;

import org.jspecify.annotations.NullMarked;
