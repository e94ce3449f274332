/**
 * Rows of fields: edge lists, CSV, sheets, matrices, and lists of neighbours or vertices. The first
 * rows decide the layout.
 */
@NullMarked
package dev.varve.formats.read.table;

import org.jspecify.annotations.NullMarked;
