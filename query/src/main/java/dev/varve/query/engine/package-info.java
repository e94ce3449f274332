/**
 * Runs algorithms on a stack of runs. An engine only finds lists: it hands them, a thousand {@link
 * dev.varve.query.engine.Pieces} at a time, to loops that all engines share and that are compiled
 * once for each function. {@link dev.varve.query.engine.Analytics} is the way in.
 */
@NullMarked
package dev.varve.query.engine;

import org.jspecify.annotations.NullMarked;
