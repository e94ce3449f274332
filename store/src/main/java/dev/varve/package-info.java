/**
 * Varve's public API. {@link dev.varve.Varve} writes a store, {@link dev.varve.VarveReader} reads
 * one from another process, and {@link dev.varve.Maintenance} verifies, backs up and repairs.
 */
@NullMarked
package dev.varve;

import org.jspecify.annotations.NullMarked;
