/** Real files: their headers and checksums, locks, and reads past the page cache. */
@NullMarked
package dev.varve.platform.file;

import org.jspecify.annotations.NullMarked;
