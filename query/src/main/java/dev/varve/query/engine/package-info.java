/**
 * Runs algorithms. {@link dev.varve.query.engine.Analytics} is the way in. A {@link
 * dev.varve.query.engine.Plan} chooses the engine, and a {@link dev.varve.query.engine.GraphRun}
 * joins its source of lists to the loops that all engines share.
 */
package dev.varve.query.engine;
