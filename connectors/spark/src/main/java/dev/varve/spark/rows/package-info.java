/** Turns a slice of a store into batches of columns, in a task. */
@NullMarked
package dev.varve.spark.rows;

import org.jspecify.annotations.NullMarked;
