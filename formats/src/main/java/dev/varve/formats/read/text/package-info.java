/** Lines, fields and numbers, read in place, and the faults and notes that reading them gives. */
package dev.varve.formats.read.text;
