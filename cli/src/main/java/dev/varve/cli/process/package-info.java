/** The command as a process: its heap, its signals, its logging and its exit status. */
@NullMarked
package dev.varve.cli.process;

import org.jspecify.annotations.NullMarked;
