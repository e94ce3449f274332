/** The byte layouts of a compressed run: lists as bit-packed gaps, and their index. */
@NullMarked
package dev.varve.chunkstore.packed;

import org.jspecify.annotations.NullMarked;
