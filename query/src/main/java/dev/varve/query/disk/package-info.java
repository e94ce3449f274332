/**
 * The {@code chunks} engine: a source that reads lists from disk, past the page cache. {@link
 * dev.varve.query.disk.ReadAhead} keeps the disk busy for every pass, also those of the external
 * engine.
 */
package dev.varve.query.disk;
