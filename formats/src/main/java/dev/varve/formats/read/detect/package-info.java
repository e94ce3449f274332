/** Finds the format of a part, and opens its source. */
@NullMarked
package dev.varve.formats.read.detect;

import org.jspecify.annotations.NullMarked;
