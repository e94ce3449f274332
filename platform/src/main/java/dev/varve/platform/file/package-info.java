/** Real files: their headers and checksums, locks, and reads past the page cache. */
package dev.varve.platform.file;
