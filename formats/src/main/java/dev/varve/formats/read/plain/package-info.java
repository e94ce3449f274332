/**
 * The fast path: blocks of rows that leave nothing to decide, turned into columns on all threads.
 */
@NullMarked
package dev.varve.formats.read.plain;

import org.jspecify.annotations.NullMarked;
