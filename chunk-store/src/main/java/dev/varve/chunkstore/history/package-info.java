/** Records by vertex id, which runs are built from, and what takes them. */
@NullMarked
package dev.varve.chunkstore.history;

import org.jspecify.annotations.NullMarked;
