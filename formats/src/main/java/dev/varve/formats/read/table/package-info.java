/** Tables of any format: their rows, and what each row does to the graph. */
@NullMarked
package dev.varve.formats.read.table;

import org.jspecify.annotations.NullMarked;
