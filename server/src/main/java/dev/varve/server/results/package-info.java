/** The algorithms that clients ask for, as jobs, on a schedule or as watches, and their results. */
@NullMarked
package dev.varve.server.results;

import org.jspecify.annotations.NullMarked;
