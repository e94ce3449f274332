/** The formats that describe a whole graph, with its vertices apart from its edges. */
@NullMarked
package dev.varve.formats.read.document;

import org.jspecify.annotations.NullMarked;
