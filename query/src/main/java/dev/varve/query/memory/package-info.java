/** The {@code memory} engine: a source that reads the mapped runs in place. */
package dev.varve.query.memory;
