/** What the columns of a table are: what it states or proves, and else a question. */
@NullMarked
package dev.varve.formats.read.columns;

import org.jspecify.annotations.NullMarked;
