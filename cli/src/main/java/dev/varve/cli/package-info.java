/**
 * The {@code varve} command. {@link dev.varve.cli.Main} lists the subcommands; each is one class,
 * and the options that several share are picocli mixins.
 */
@NullMarked
package dev.varve.cli;

import org.jspecify.annotations.NullMarked;
