/** Writes tables (TSV, CSV, JSON Lines, Parquet) and whole graphs (Matrix Market, GraphML). */
@NullMarked
package dev.varve.formats.write;

import org.jspecify.annotations.NullMarked;
