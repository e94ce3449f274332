/** Lines, fields and numbers, read in place, and the faults and notes that reading them gives. */
@NullMarked
package dev.varve.formats.read.text;

import org.jspecify.annotations.NullMarked;
