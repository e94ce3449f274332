/** The byte layouts of a compressed run: lists as bit-packed gaps, and their index. */
package dev.varve.chunkstore.packed;
