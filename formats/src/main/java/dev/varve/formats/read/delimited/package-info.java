/** Lines of fields: edge lists, CSV, sheets, matrices, and lists of neighbours or vertices. */
package dev.varve.formats.read.delimited;
