/** Finds the format of a part, and opens its source. */
package dev.varve.formats.read.detect;
