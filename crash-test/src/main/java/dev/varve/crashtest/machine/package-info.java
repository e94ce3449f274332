/**
 * A machine that keeps only the promises that a real one makes. Everything has a live state, which
 * the process sees and a kill leaves, and a durable one. A power cut picks something in between.
 * All chance comes from one generator, and there are no threads, so a seed replays exactly.
 */
package dev.varve.crashtest.machine;
