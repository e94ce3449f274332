/** What the command prints: tables, messages, progress and figures. */
@NullMarked
package dev.varve.cli.output;

import org.jspecify.annotations.NullMarked;
