/**
 * Opens an input as parts: it walks directories, archives and workbooks, and undoes compression and
 * encodings.
 */
package dev.varve.formats.read.unpack;
