/** Tables of any format: their rows, and what each row does to the graph. */
package dev.varve.formats.read.table;
