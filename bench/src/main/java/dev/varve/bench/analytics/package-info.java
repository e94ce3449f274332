/** The suites that run algorithms, and their peers. */
@NullMarked
package dev.varve.bench.analytics;

import org.jspecify.annotations.NullMarked;
