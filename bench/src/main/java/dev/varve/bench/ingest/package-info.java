/** The suites that write: ingest, commits, recovery, windows and snapshots. */
@NullMarked
package dev.varve.bench.ingest;

import org.jspecify.annotations.NullMarked;
