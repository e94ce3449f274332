/** The {@code memory} engine: a source that reads the mapped runs in place. */
@NullMarked
package dev.varve.query.memory;

import org.jspecify.annotations.NullMarked;
