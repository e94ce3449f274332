/**
 * The crash tester. A {@code Trial} runs the real store from one seed on a simulated machine, ends
 * its process again and again, and holds each recovery to a {@code History} of plain graphs. {@code
 * Kills} does the same to a real process on a real device.
 */
@NullMarked
package dev.varve.crashtest;

import org.jspecify.annotations.NullMarked;
