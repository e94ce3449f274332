/** The formats that are not text: Parquet and pairs of integers. */
package dev.varve.formats.read.binary;
