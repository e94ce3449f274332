/** Writes tables (TSV, CSV, JSON Lines, Parquet) and whole graphs (Matrix Market, GraphML). */
package dev.varve.formats.write;
