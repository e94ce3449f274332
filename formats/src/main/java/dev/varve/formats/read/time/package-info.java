/** Times as people write them, read as microseconds since the Unix epoch. */
@NullMarked
package dev.varve.formats.read.time;

import org.jspecify.annotations.NullMarked;
