/** Times as people write them, read as microseconds since the Unix epoch. */
package dev.varve.formats.read.time;
