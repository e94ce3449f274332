/**
 * The {@code external} engine, which keeps vertex state on disk too. It copies the edges into
 * partitions by target, and visits one partition at a time.
 */
package dev.varve.query.external;
