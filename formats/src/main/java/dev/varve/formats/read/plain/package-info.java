/**
 * The fast path: blocks of rows that leave nothing to decide, turned into columns on all threads.
 */
package dev.varve.formats.read.plain;
