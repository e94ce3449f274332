/** The way from input files to durable commits. */
@NullMarked
package dev.varve.cli.ingest;

import org.jspecify.annotations.NullMarked;
