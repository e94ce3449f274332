/**
 * Opens an input as parts: it walks directories, archives and workbooks, and undoes compression and
 * encodings.
 */
@NullMarked
package dev.varve.formats.read.unpack;

import org.jspecify.annotations.NullMarked;
