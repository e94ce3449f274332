/** What the columns of a table are: what it states or proves, and else a question. */
package dev.varve.formats.read.columns;
