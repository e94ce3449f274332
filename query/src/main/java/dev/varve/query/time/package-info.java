/** Searches along events whose times rise: paths and cycles in time. */
@NullMarked
package dev.varve.query.time;

import org.jspecify.annotations.NullMarked;
