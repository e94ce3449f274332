/** The formats that are not text: Parquet and pairs of integers. */
@NullMarked
package dev.varve.formats.read.binary;

import org.jspecify.annotations.NullMarked;
