/** A JSON value for each edge or change. */
@NullMarked
package dev.varve.formats.read.json;

import org.jspecify.annotations.NullMarked;
