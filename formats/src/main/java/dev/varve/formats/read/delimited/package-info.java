/** Lines of fields: edge lists, CSV, sheets, matrices, and lists of neighbours or vertices. */
@NullMarked
package dev.varve.formats.read.delimited;

import org.jspecify.annotations.NullMarked;
